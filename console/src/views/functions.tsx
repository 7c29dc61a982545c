import { Plus, SquareFunction, Trash2 } from 'lucide-preact'
import type { VNode } from 'preact'
import { useDatabase } from '../api/database.js'
import { path } from '../api/http.js'
import { linkWith, setParameters, useDialog, usePlace } from '../app/location.js'
import { CodeField } from '../editor/code-editor.js'
import { javascript } from '../editor/languages.js'
import { useLoad } from '../lib/load.js'
import { Button, IconButton } from '../ui/button.js'
import { confirm, FormDialog } from '../ui/dialog.js'
import { CheckField, TextField, useFields } from '../ui/fields.js'
import { Card, Page } from '../ui/page.js'
import { Badge, Empty, Loaded } from '../ui/states.js'
import { Table, type Column } from '../ui/table.js'

interface UserFunction {
  name: string
  code: string
  isDeterministic: boolean
}

const BLANK: UserFunction = {
  name: '',
  code: 'function (value) {\n  return value\n}',
  isDeterministic: false,
}

export function FunctionsView(): VNode {
  const db = useDatabase()
  const functions = useLoad(() => db.result<UserFunction[]>('/_api/aqlfunction'))
  const creation = useDialog('create')
  const { edit } = usePlace().parameters
  const edited = functions.data?.find(({ name }) => name === edit)

  async function save(body: UserFunction): Promise<void> {
    if (!edited && functions.data?.some(({ name }) => name.toUpperCase() === body.name.toUpperCase())) {
      throw new Error(`There is a function ${body.name} already.`)
    }
    await db.call('POST', '/_api/aqlfunction', { body })
    functions.reload()
  }
  async function remove(name: string): Promise<void> {
    if (
      !(await confirm({
        title: `Delete ${name}?`,
        message: 'Queries that call it will fail.',
        action: 'Delete',
      }))
    )
      return
    await db.call('DELETE', path`/_api/aqlfunction/${name}`)
    functions.reload()
  }

  const columns: Column<UserFunction>[] = [
    { title: 'Name', kind: 'tight', cell: ({ name }) => <a href={linkWith({ edit: name })}>{name}</a> },
    { title: 'Code', cell: ({ code }) => <span class="value object">{code}</span> },
    {
      title: 'Kind',
      kind: 'tight',
      cell: ({ isDeterministic }) => isDeterministic && <Badge>Deterministic</Badge>,
    },
    {
      title: 'Actions',
      kind: 'actions',
      cell: ({ name }) => <IconButton icon={Trash2} label={`Delete ${name}`} onClick={() => remove(name)} />,
    },
  ]
  const empty = (
    <Empty icon={SquareFunction} title="No user functions yet">
      Write one in JavaScript, and call it from AQL as <code>SHOP::NET_PRICE(doc)</code>.
    </Empty>
  )
  const createButton = (
    <Button kind="primary" icon={Plus} onClick={creation.open}>
      New function
    </Button>
  )
  return (
    <Page title="Functions" subtitle="JavaScript that queries can call." actions={createButton}>
      <Card isFlush>
        <Loaded from={functions} empty={empty}>
          {(rows) => <Table label="Functions" columns={columns} rows={rows} />}
        </Loaded>
      </Card>
      {creation.isOpen && <FunctionDialog initial={BLANK} onSave={save} onClose={creation.close} />}
      {edited && (
        <FunctionDialog initial={edited} onSave={save} onClose={() => setParameters({ edit: undefined })} />
      )}
    </Page>
  )
}

interface FunctionDialogProps {
  initial: UserFunction
  onSave(this: void, values: UserFunction): Promise<void>
  onClose(this: void): void
}

function FunctionDialog({ initial, onSave, onClose }: FunctionDialogProps): VNode {
  const [values, field] = useFields(initial)
  const isNew = initial === BLANK
  return (
    <FormDialog
      title={isNew ? 'New function' : 'Edit function'}
      action="Save"
      isWide
      onSubmit={() => onSave(values)}
      onClose={onClose}
    >
      <TextField
        label="Name"
        placeholder="SHOP::NET_PRICE"
        isCode
        required
        readOnly={!isNew}
        {...field('name')}
      />
      <CodeField label="Code" language={javascript} size="medium" {...field('code')} />
      <CheckField
        label="Deterministic"
        hint="The same arguments always give the same result."
        {...field('isDeterministic')}
      />
    </FormDialog>
  )
}
