import { Plus, Users } from 'lucide-preact'
import type { VNode } from 'preact'
import { system, useDatabase } from '../../api/database.js'
import { goTo, linkTo, useDialog } from '../../app/location.js'
import { useLoad } from '../../lib/load.js'
import { Button } from '../../ui/button.js'
import { FormDialog } from '../../ui/dialog.js'
import { TextField, useFields } from '../../ui/fields.js'
import { Card, Page } from '../../ui/page.js'
import { Badge, Empty, Loaded } from '../../ui/states.js'
import { Table, type Column } from '../../ui/table.js'
import { UserView, type User } from './user.js'

export const UsersView = ({ segments: [name] }: { segments: string[] }): VNode =>
  name === undefined ? <UserList /> : <UserView name={name} />

function UserList(): VNode {
  const db = useDatabase()
  const users = useLoad(() => db.result<User[]>('/_api/user'))
  const creation = useDialog('create')
  const columns: Column<User>[] = [
    { title: 'Name', cell: ({ user }) => <a href={linkTo(db, 'users', user)}>{user}</a> },
    {
      title: 'Status',
      kind: 'tight',
      cell: ({ active }) => (
        <Badge tone={active ? 'success' : undefined}>{active ? 'Active' : 'Inactive'}</Badge>
      ),
    },
  ]
  const createButton = (
    <Button kind="primary" icon={Plus} onClick={creation.open}>
      New user
    </Button>
  )
  return (
    <Page
      title="Users"
      subtitle="Who may log in to this server, and what they may do."
      actions={createButton}
    >
      <Card isFlush>
        <Loaded from={users} empty={<Empty icon={Users} title="No users" />}>
          {(rows) => <Table label="Users" columns={columns} rows={rows} />}
        </Loaded>
      </Card>
      {creation.isOpen && <NewUser onClose={creation.close} />}
    </Page>
  )
}

function NewUser({ onClose }: { onClose: () => void }): VNode {
  const db = useDatabase()
  const [body, field] = useFields({ user: '', passwd: '' })
  async function create(): Promise<void> {
    await system.call('POST', '/_api/user', { body })
    goTo(linkTo(db, 'users', body.user))
  }
  return (
    <FormDialog title="New user" action="Create" onSubmit={create} onClose={onClose}>
      <TextField label="Name" required {...field('user')} />
      <TextField label="Password" type="password" autocomplete="new-password" required {...field('passwd')} />
    </FormDialog>
  )
}
