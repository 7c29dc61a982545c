import { Plus, Trash2 } from 'lucide-preact'
import type { VNode } from 'preact'
import { useContext, useState } from 'preact/hooks'
import { system, useDatabase, type Database } from '../api/database.js'
import { Databases } from '../api/databases.js'
import { path } from '../api/http.js'
import { goTo, linkTo, useDialog } from '../app/location.js'
import { Button, IconButton } from '../ui/button.js'
import { confirm, FormDialog } from '../ui/dialog.js'
import { TextField } from '../ui/fields.js'
import { Card, Page } from '../ui/page.js'
import { Badge } from '../ui/states.js'
import { Table, type Column } from '../ui/table.js'

export function DatabasesView(): VNode {
  const current = useDatabase()
  const { all, reload } = useContext(Databases)
  const creation = useDialog('create')
  const [newName, setNewName] = useState('')
  const isAdministrator = all.some(({ name, isWritable }) => name === system.name && isWritable)

  async function create(): Promise<void> {
    await system.call('POST', '/_api/database', { body: { name: newName } })
    setNewName('')
    reload()
  }
  async function drop(name: string): Promise<void> {
    const message = 'Its collections, services and jobs are deleted for good.'
    if (!(await confirm({ title: `Drop the database ${name}?`, message, action: 'Drop' }))) return
    await system.call('DELETE', path`/_api/database/${name}`)
    if (name === current.name) goTo(linkTo(system, 'databases'))
    reload()
  }

  const columns: Column<Database>[] = [
    {
      title: 'Name',
      cell: (db) => (
        <span class="row">
          <a href={linkTo(db)}>{db.name}</a>
          {db.name === current.name && <Badge tone="info">Current</Badge>}
        </span>
      ),
    },
    {
      title: 'Your access',
      kind: 'tight',
      cell: ({ isWritable }) => (isWritable ? 'Administrate' : 'Access'),
    },
    {
      title: 'Actions',
      kind: 'actions',
      cell: ({ name }) =>
        isAdministrator &&
        name !== system.name && (
          <IconButton icon={Trash2} label={`Drop ${name}`} onClick={() => drop(name)} />
        ),
    },
  ]
  const createButton = (
    <Button kind="primary" icon={Plus} onClick={creation.open}>
      New database
    </Button>
  )
  return (
    <Page
      title="Databases"
      subtitle="Each has its own collections, services and jobs."
      actions={isAdministrator && createButton}
    >
      <Card isFlush>
        <Table label="Databases" columns={columns} rows={all} />
      </Card>
      {creation.isOpen && (
        <FormDialog title="New database" action="Create" onSubmit={create} onClose={creation.close}>
          <TextField label="Name" required value={newName} onChange={setNewName} />
        </FormDialog>
      )}
    </Page>
  )
}
