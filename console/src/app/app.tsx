import type { VNode } from 'preact'
import { connect, session } from '../api/session.js'
import { useLoad } from '../lib/load.js'
import { useStore } from '../lib/store.js'
import { Confirmation } from '../ui/dialog.js'
import { Loaded } from '../ui/states.js'
import { Toasts } from '../ui/toast.js'
import { Login } from './login.js'
import { Shell } from './shell.js'

export function App(): VNode {
  const connection = useLoad(connect)
  const current = useStore(session)
  return (
    <>
      <Loaded from={connection}>
        {() => (
          <>
            {(!current || current.hasExpired) && <Login expiredUser={current?.user} />}
            {/* It stays mounted through an expired login, so that unsaved work is not lost. */}
            {current && (
              <div key={current.user} hidden={current.hasExpired}>
                <Shell user={current.user} />
              </div>
            )}
          </>
        )}
      </Loaded>
      <Confirmation />
      <Toasts />
    </>
  )
}
