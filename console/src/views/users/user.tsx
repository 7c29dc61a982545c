import { KeyRound, Trash2 } from 'lucide-preact'
import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { useDatabase } from '../../api/database.js'
import { path } from '../../api/http.js'
import { goTo, linkTo, useDialog } from '../../app/location.js'
import { useLoad } from '../../lib/load.js'
import { Button } from '../../ui/button.js'
import { confirm, FormDialog } from '../../ui/dialog.js'
import { TextField } from '../../ui/fields.js'
import { Page } from '../../ui/page.js'
import { Loaded } from '../../ui/states.js'
import { announce } from '../../ui/toast.js'
import { Rights } from './rights.js'

export interface User {
  user: string
  active: boolean
}

export function UserView({ name }: { name: string }): VNode {
  const db = useDatabase()
  const target = path`/_api/user/${name}`
  const user = useLoad(() => db.get<User>(target))
  const passwordDialog = useDialog('password')
  const [passwd, setPasswd] = useState('')
  const isActive = user.data?.active

  async function changePassword(): Promise<void> {
    await db.call('PATCH', target, { body: { passwd } })
    setPasswd('')
    announce('The password was changed.')
  }
  async function toggleActive(): Promise<void> {
    const question = {
      title: `Deactivate ${name}?`,
      message: 'They can no longer log in.',
      action: 'Deactivate',
    }
    if (isActive && !(await confirm(question))) return
    await db.call('PATCH', target, { body: { active: !isActive } })
    user.reload()
  }
  async function remove(): Promise<void> {
    if (
      !(await confirm({ title: `Delete ${name}?`, message: 'Their rights go with them.', action: 'Delete' }))
    )
      return
    await db.call('DELETE', target)
    goTo(linkTo(db, 'users'))
  }

  const actions = (
    <>
      <Button icon={KeyRound} onClick={passwordDialog.open}>
        Change password
      </Button>
      <Button onClick={toggleActive}>{isActive ? 'Deactivate' : 'Activate'}</Button>
      <Button kind="danger" icon={Trash2} onClick={remove}>
        Delete
      </Button>
    </>
  )
  return (
    <Page
      title={name}
      trail={[['Users', linkTo(db, 'users')]]}
      subtitle={user.data && (isActive ? 'May log in.' : 'May not log in.')}
      actions={user.data && actions}
    >
      <Loaded from={user}>{() => <Rights user={name} />}</Loaded>
      {passwordDialog.isOpen && (
        <FormDialog
          title={`Change the password of ${name}`}
          action="Change"
          onSubmit={changePassword}
          onClose={passwordDialog.close}
        >
          <TextField
            label="New password"
            type="password"
            autocomplete="new-password"
            required
            value={passwd}
            onChange={setPasswd}
          />
        </FormDialog>
      )}
    </Page>
  )
}
