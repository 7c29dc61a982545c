import { Compass, Lock } from 'lucide-preact'
import type { ComponentChildren, VNode } from 'preact'
import { useEffect, useErrorBoundary, useRef } from 'preact/hooks'
import { CurrentDatabase } from '../api/database.js'
import { Databases, listDatabases } from '../api/databases.js'
import { useLoad } from '../lib/load.js'
import { Page } from '../ui/page.js'
import { Empty, Failure, Loaded } from '../ui/states.js'
import { usePlace } from './location.js'
import { sectionAt } from './sections.js'
import { Sidebar } from './sidebar.js'

export function Shell({ user }: { user: string | undefined }): VNode {
  const databases = useLoad(() => listDatabases(user))
  const { database: name, segments } = usePlace()
  const [path = '', ...rest] = segments
  const all = databases.data ?? []
  const db = name === undefined ? all[0] : all.find((each) => each.name === name)
  const View = sectionAt(path)?.View ?? NotFound

  const main = useRef<HTMLElement>(null)
  const focusMain = (): void => main.current?.focus()
  useEffect(focusMain, [path, rest[0]])

  return (
    <Databases.Provider value={{ all, reload: databases.reload }}>
      <div class="shell">
        <button type="button" class="button skip" onClick={focusMain}>
          Skip to the content
        </button>
        <Sidebar db={db} section={path} user={user} />
        <main ref={main} tabIndex={-1}>
          <Loaded from={databases}>
            {() =>
              db ? (
                <CurrentDatabase.Provider value={db}>
                  <Contained key={JSON.stringify([db.name, path, rest[0]])}>
                    <View segments={rest} />
                  </Contained>
                </CurrentDatabase.Provider>
              ) : (
                <Page title="No such database">
                  <Empty
                    icon={Lock}
                    title={name ? `“${name}” is not open to you` : 'No database is open to you'}
                  >
                    It does not exist, or an administrator has yet to give you access.
                  </Empty>
                </Page>
              )
            }
          </Loaded>
        </main>
      </div>
    </Databases.Provider>
  )
}

const NotFound = (): VNode => (
  <Page title="Not found">
    <Empty icon={Compass} title="There is no view at this address" />
  </Page>
)

/** A view that fails to draw, on data of an unforeseen shape say, leaves the rest usable. */
function Contained({ children }: { children: ComponentChildren }): VNode {
  const [error, retry] = useErrorBoundary() as [unknown, () => void]
  return error ? <Failure error={error} onRetry={retry} /> : <>{children}</>
}
