import { Plus, Table2 } from 'lucide-preact'
import type { VNode } from 'preact'
import {
  COLLECTION_TYPES,
  countedCollection,
  isEdgeCollection,
  listCollections,
  type Collection,
} from '../../api/collections.js'
import { useDatabase } from '../../api/database.js'
import { goTo, linkTo, setParameters, useDialog, usePlace } from '../../app/location.js'
import { formatNumber } from '../../lib/format.js'
import { useLoad } from '../../lib/load.js'
import { Button } from '../../ui/button.js'
import { FormDialog } from '../../ui/dialog.js'
import { CheckField, TextField, useFields } from '../../ui/fields.js'
import { Card, Page } from '../../ui/page.js'
import { Badge, Empty, Loaded } from '../../ui/states.js'
import { Table, type Column } from '../../ui/table.js'
import { CollectionView } from './collection.js'
import { DocumentView, NewDocumentView } from './document.js'

export function CollectionsView({ segments: [name, tab = 'documents', key] }: { segments: string[] }): VNode {
  if (name === undefined) return <CollectionList />
  if (tab === 'new') return <NewDocumentView collection={name} />
  return key === undefined ? (
    <CollectionView name={name} tab={tab} />
  ) : (
    <DocumentView key={key} collection={name} documentKey={key} />
  )
}

/** Each row loads its own, so that the list does not wait for them. */
function Count({ name }: { name: string }): VNode {
  const db = useDatabase()
  const { data, error } = useLoad(() => countedCollection(db, name))
  return <>{data ? formatNumber(data.count) : error ? 'Unknown' : '…'}</>
}

function CollectionList(): VNode {
  const db = useDatabase()
  const { search = '', system } = usePlace().parameters
  const collections = useLoad(() => listCollections(db, !!system), [system])
  const creation = useDialog('create')
  const columns: Column<Collection>[] = [
    { title: 'Name', cell: ({ name }) => <a href={linkTo(db, 'collections', name)}>{name}</a> },
    {
      title: 'Type',
      kind: 'tight',
      cell: (it) => (isEdgeCollection(it) ? <Badge tone="info">Edge</Badge> : <Badge>Document</Badge>),
    },
    { title: 'Documents', kind: 'number', cell: ({ name }) => <Count name={name} /> },
  ]
  const empty = (
    <Empty icon={Table2} title="No collections yet">
      A collection holds JSON documents. Create one, then import a file or add documents.
    </Empty>
  )
  const actions = (
    <>
      <CheckField
        label="System collections"
        value={!!system}
        onChange={(isOn) => setParameters({ system: isOn || undefined })}
      />
      <TextField
        label="Search"
        isBare
        type="search"
        placeholder="Search"
        value={search}
        onChange={(search) => setParameters({ search })}
      />
      <Button kind="primary" icon={Plus} onClick={creation.open}>
        New collection
      </Button>
    </>
  )
  return (
    <Page title="Collections" subtitle="The documents of this database." actions={actions}>
      <Card isFlush>
        <Loaded from={collections} empty={empty}>
          {(all) => {
            const rows = all.filter(({ name }) => name.toLowerCase().includes(search.toLowerCase()))
            if (rows.length === 0) return <Empty icon={Table2} title="No collection has such a name" />
            return <Table label="Collections" columns={columns} rows={rows} keyOf={({ name }) => name} />
          }}
        </Loaded>
      </Card>
      {creation.isOpen && <NewCollection onClose={creation.close} />}
    </Page>
  )
}

function NewCollection({ onClose }: { onClose: () => void }): VNode {
  const db = useDatabase()
  const [{ name, isEdge }, field] = useFields({ name: '', isEdge: false })
  async function create(): Promise<void> {
    await db.call('POST', '/_api/collection', {
      body: { name, type: COLLECTION_TYPES[isEdge ? 'edge' : 'document'] },
    })
    goTo(linkTo(db, 'collections', name))
  }
  return (
    <FormDialog title="New collection" action="Create" onSubmit={create} onClose={onClose}>
      <TextField label="Name" required {...field('name')} />
      <CheckField
        label="Edge collection"
        hint="Each document connects two others, by _from and _to."
        {...field('isEdge')}
      />
    </FormDialog>
  )
}
