import { Plus, Trash2, Waypoints } from 'lucide-preact'
import type { VNode } from 'preact'
import { useDatabase } from '../../api/database.js'
import { path } from '../../api/http.js'
import { goTo, linkTo, useDialog } from '../../app/location.js'
import { listOf } from '../../lib/format.js'
import { useLoad } from '../../lib/load.js'
import { Button, IconButton } from '../../ui/button.js'
import { confirm, FormDialog } from '../../ui/dialog.js'
import { TextField, useFields } from '../../ui/fields.js'
import { Card, Page } from '../../ui/page.js'
import { Empty, Loaded } from '../../ui/states.js'
import { Table, type Column } from '../../ui/table.js'
import { GraphExplorer, type Graph } from './explorer.js'

export const GraphsView = ({ segments: [name] }: { segments: string[] }): VNode =>
  name === undefined ? <GraphList /> : <GraphExplorer name={name} />

function GraphList(): VNode {
  const db = useDatabase()
  const graphs = useLoad(async () => (await db.get<{ graphs: Graph[] }>('/_api/gharial')).graphs)
  const creation = useDialog('create')
  async function drop(name: string): Promise<void> {
    const message = 'Its collections and their documents stay.'
    if (!(await confirm({ title: `Drop the graph ${name}?`, message, action: 'Drop' }))) return
    await db.call('DELETE', path`/_api/gharial/${name}`)
    graphs.reload()
  }
  const columns: Column<Graph>[] = [
    { title: 'Name', cell: ({ _key }) => <a href={linkTo(db, 'graphs', _key)}>{_key}</a> },
    {
      title: 'Relations',
      cell: ({ edgeDefinitions }) =>
        edgeDefinitions.map(({ collection, from, to }) => (
          <div key={collection}>
            <strong>{collection}</strong>: {from.join(', ')} → {to.join(', ')}
          </div>
        )),
    },
    {
      title: 'Actions',
      kind: 'actions',
      cell: ({ _key }) => <IconButton icon={Trash2} label={`Drop ${_key}`} onClick={() => drop(_key)} />,
    },
  ]
  const empty = (
    <Empty icon={Waypoints} title="No graphs yet">
      A graph names the edge collections that connect your documents.
    </Empty>
  )
  const createButton = (
    <Button kind="primary" icon={Plus} onClick={creation.open}>
      New graph
    </Button>
  )
  return (
    <Page title="Graphs" subtitle="Documents and the edges between them." actions={createButton}>
      <Card isFlush>
        <Loaded from={graphs} empty={empty}>
          {(rows) => <Table label="Graphs" columns={columns} rows={rows} />}
        </Loaded>
      </Card>
      {creation.isOpen && <NewGraph onClose={creation.close} />}
    </Page>
  )
}

const BLANK_RELATION = { collection: '', from: '', to: '' }
const RELATION_LABELS = { collection: 'Edge collection', from: 'From', to: 'To' }

function NewGraph({ onClose }: { onClose: () => void }): VNode {
  const db = useDatabase()
  const [{ name, relations }, field] = useFields({ name: '', relations: [BLANK_RELATION] })
  const setRelations = field('relations').onChange
  async function create(): Promise<void> {
    const edgeDefinitions = relations
      .filter((relation) => Object.values(relation).some(Boolean))
      .map(({ collection, from, to }) => ({ collection, from: listOf(from), to: listOf(to) }))
    await db.call('POST', '/_api/gharial', { body: { name, edgeDefinitions } })
    goTo(linkTo(db, 'graphs', name))
  }
  return (
    <FormDialog title="New graph" action="Create" isWide onSubmit={create} onClose={onClose}>
      <TextField label="Name" required {...field('name')} />
      {relations.map((relation, index) => (
        <div key={index} class="field-row">
          {(['collection', 'from', 'to'] as const).map((part) => (
            <TextField
              key={part}
              label={RELATION_LABELS[part]}
              required={index === 0}
              value={relation[part]}
              onChange={(value) => setRelations(relations.with(index, { ...relation, [part]: value }))}
            />
          ))}
        </div>
      ))}
      <div class="row">
        <Button icon={Plus} onClick={() => setRelations([...relations, BLANK_RELATION])}>
          Add a relation
        </Button>
        <span class="hint">Put commas between vertex collections. Missing collections are created.</span>
      </div>
    </FormDialog>
  )
}
