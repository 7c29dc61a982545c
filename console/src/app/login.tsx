import type { VNode } from 'preact'
import { useEffect } from 'preact/hooks'
import { logIn } from '../api/session.js'
import { TextField, useFields } from '../ui/fields.js'
import { Form } from '../ui/form.js'
import { Modal } from '../ui/dialog.js'
import { Notice } from '../ui/states.js'

export function Login({ expiredUser }: { expiredUser: string | undefined }): VNode {
  const [{ user, password }, field] = useFields({ user: expiredUser ?? 'root', password: '' })
  useEffect(() => void (document.title = 'Log in · Reynard'), [])
  // As a modal it also covers a dialog that was open when the login expired.
  return (
    <Modal label="Log in" class="login">
      <div class="login-card">
        <img src="icon.svg" alt="" width="52" height="52" />
        <h1>Log in to Reynard</h1>
        {expiredUser !== undefined && (
          <Notice tone="warning">Your login has ended. Your work is still here.</Notice>
        )}
        <Form action="Log in" onSubmit={() => logIn(user, password)}>
          <TextField label="User" autocomplete="username" required {...field('user')} />
          <TextField
            label="Password"
            type="password"
            autocomplete="current-password"
            autofocus
            {...field('password')}
          />
        </Form>
        <p class="hint">
          The server prints root’s password at its first start, unless you set one with{' '}
          <code>--root-password</code>.
        </p>
      </div>
    </Modal>
  )
}
