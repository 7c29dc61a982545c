import { Plus, Trash2 } from 'lucide-preact'
import type { VNode } from 'preact'
import { useDatabase } from '../../api/database.js'
import { path } from '../../api/http.js'
import { useDialog } from '../../app/location.js'
import { listOf } from '../../lib/format.js'
import { useLoad } from '../../lib/load.js'
import { Button, IconButton } from '../../ui/button.js'
import { confirm, FormDialog } from '../../ui/dialog.js'
import { CheckField, SelectField, TextField, useFields } from '../../ui/fields.js'
import { Card } from '../../ui/page.js'
import { Badge, Loaded } from '../../ui/states.js'
import { Table, type Column } from '../../ui/table.js'

interface Index {
  name: string
  type: string
  fields: string[]
  unique?: boolean
  sparse?: boolean
  expireAfter?: number
}

const BUILT_IN = ['primary', 'edge']
const TYPES = {
  persistent: 'Persistent',
  ttl: 'Time to live',
  geo: 'Geo',
  fulltext: 'Full text',
  mdi: 'Multi-dimensional',
}

export function Indexes({ collection }: { collection: string }): VNode {
  const db = useDatabase()
  const indexes = useLoad(
    async () => (await db.get<{ indexes: Index[] }>('/_api/index', { collection })).indexes,
  )
  const creation = useDialog('create')

  async function create(body: object): Promise<void> {
    await db.call('POST', '/_api/index', { query: { collection }, body })
    indexes.reload()
  }
  async function drop(name: string): Promise<void> {
    const message = 'Queries that use it may become slow.'
    if (!(await confirm({ title: `Drop the index ${name}?`, message, action: 'Drop' }))) return
    await db.call('DELETE', path`/_api/index/${collection}/${name}`)
    indexes.reload()
  }

  const columns: Column<Index>[] = [
    { title: 'Name', cell: ({ name }) => <strong>{name}</strong> },
    { title: 'Type', cell: ({ type }) => type },
    { title: 'Fields', cell: ({ fields }) => <code>{fields.join(', ')}</code> },
    {
      title: 'Options',
      cell: ({ unique, sparse, expireAfter }) => (
        <span class="row">
          {unique && <Badge tone="info">Unique</Badge>}
          {sparse && <Badge>Sparse</Badge>}
          {expireAfter !== undefined && <Badge tone="warning">Expires after {expireAfter} s</Badge>}
        </span>
      ),
    },
    {
      title: 'Actions',
      kind: 'actions',
      cell: ({ name, type }) =>
        !BUILT_IN.includes(type) && (
          <IconButton icon={Trash2} label={`Drop ${name}`} onClick={() => drop(name)} />
        ),
    },
  ]
  const createButton = (
    <Button icon={Plus} onClick={creation.open}>
      New index
    </Button>
  )
  return (
    <Card title="Indexes" isFlush actions={createButton}>
      <Loaded from={indexes}>{(rows) => <Table label="Indexes" columns={columns} rows={rows} />}</Loaded>
      {creation.isOpen && <NewIndex onCreate={create} onClose={creation.close} />}
    </Card>
  )
}

function NewIndex({
  onCreate,
  onClose,
}: {
  onCreate: (index: object) => Promise<void>
  onClose: () => void
}): VNode {
  const [{ type, fields, name, unique, sparse, geoJson, expireAfter }, field] = useFields({
    type: 'persistent',
    fields: '',
    name: '',
    unique: false,
    sparse: false,
    geoJson: false,
    expireAfter: '',
  })
  const optionsByType: Record<string, object> = {
    persistent: { unique, sparse },
    ttl: { expireAfter: Number(expireAfter) },
    geo: { geoJson },
    mdi: { fieldValueTypes: 'double' },
  }
  const index = { type, fields: listOf(fields), name: name || undefined, ...optionsByType[type] }
  return (
    <FormDialog title="New index" action="Create" onSubmit={() => onCreate(index)} onClose={onClose}>
      <SelectField label="Type" options={TYPES} {...field('type')} />
      <TextField label="Fields" isCode required placeholder="lastName, address.city" {...field('fields')} />
      <TextField label="Name" placeholder="Optional" {...field('name')} />
      {type === 'persistent' && <CheckField label="Unique" {...field('unique')} />}
      {type === 'persistent' && (
        <CheckField label="Sparse" hint="Leaves out documents where a field is null." {...field('sparse')} />
      )}
      {type === 'geo' && (
        <CheckField label="GeoJSON" hint="Longitude comes before latitude." {...field('geoJson')} />
      )}
      {type === 'ttl' && (
        <TextField
          label="Seconds to live"
          type="number"
          required
          hint="A document is deleted this long after the time in its field."
          {...field('expireAfter')}
        />
      )}
    </FormDialog>
  )
}
