import { Eraser, Plus, Trash2 } from 'lucide-preact'
import type { VNode } from 'preact'
import { countedCollection, isEdgeCollection } from '../../api/collections.js'
import { useDatabase } from '../../api/database.js'
import { path } from '../../api/http.js'
import { goTo, linkTo } from '../../app/location.js'
import { counted } from '../../lib/format.js'
import { useLoad } from '../../lib/load.js'
import { Button } from '../../ui/button.js'
import { confirm } from '../../ui/dialog.js'
import { Page, Tabs } from '../../ui/page.js'
import { Loaded } from '../../ui/states.js'
import { Documents } from './documents.js'
import { Import } from './import.js'
import { Indexes } from './indexes.js'

const TABS = { documents: 'Documents', indexes: 'Indexes', import: 'Import' }

export function CollectionView({ name, tab }: { name: string; tab: string }): VNode {
  const db = useDatabase()
  const collection = useLoad(() => countedCollection(db, name))
  const { data } = collection
  const size = data && counted(data.count, isEdgeCollection(data) ? 'edge' : 'document')

  async function truncate(): Promise<void> {
    const message = `This deletes ${size} for good. The indexes stay.`
    if (!(await confirm({ title: `Truncate ${name}?`, message, action: 'Truncate' }))) return
    await db.call('PUT', path`/_api/collection/${name}/truncate`)
    collection.reload()
  }
  async function drop(): Promise<void> {
    const message = `This deletes the collection and ${size} for good.`
    if (!(await confirm({ title: `Drop ${name}?`, message, action: 'Drop' }))) return
    await db.call('DELETE', path`/_api/collection/${name}`)
    goTo(linkTo(db, 'collections'))
  }

  const actions = (
    <>
      <Button icon={Eraser} onClick={truncate}>
        Truncate
      </Button>
      <Button kind="danger" icon={Trash2} onClick={drop}>
        Drop
      </Button>
      <Button kind="primary" icon={Plus} onClick={() => goTo(linkTo(db, 'collections', name, 'new'))}>
        New document
      </Button>
    </>
  )
  return (
    <Page
      title={name}
      trail={[['Collections', linkTo(db, 'collections')]]}
      subtitle={size}
      actions={data && actions}
    >
      <Tabs
        label="Collection"
        tabs={TABS}
        current={tab}
        linkOf={(next) => linkTo(db, 'collections', name, next)}
      />
      <Loaded from={collection}>
        {({ count }) => {
          if (tab === 'indexes') return <Indexes collection={name} />
          if (tab === 'import') return <Import collection={name} onImported={collection.reload} />
          return <Documents collection={name} count={count} />
        }}
      </Loaded>
    </Page>
  )
}
