import { Save, Trash2 } from 'lucide-preact'
import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { countedCollection, isEdgeCollection, type Document } from '../../api/collections.js'
import { useDatabase, type Database } from '../../api/database.js'
import { ApiError, path } from '../../api/http.js'
import { goTo, linkTo, useLeaveGuard } from '../../app/location.js'
import { CodeEditor } from '../../editor/code-editor.js'
import { json } from '../../editor/languages.js'
import { parseObject, pretty, reformatObject } from '../../lib/json.js'
import { useLoad } from '../../lib/load.js'
import { Button } from '../../ui/button.js'
import { confirm } from '../../ui/dialog.js'
import { Card, Page } from '../../ui/page.js'
import { Badge, Loaded, Notice } from '../../ui/states.js'
import { announce, announceError } from '../../ui/toast.js'

const WATCH_INTERVAL_MS = 4000
const PRECONDITION_FAILED = 412

/** A document stays text from the server to the editor and back, so that no number is rounded. */
interface Version {
  text: string
  revision: string
}

async function readVersion(db: Database, target: string): Promise<Version> {
  const stored = await (await db.send('GET', target)).text()
  return {
    text: reformatObject(stored, ['_id', '_key', '_rev']),
    revision: (JSON.parse(stored) as Document)._rev,
  }
}

const trailOf = (db: Database, collection: string): [string, string][] => [
  ['Collections', linkTo(db, 'collections')],
  [collection, linkTo(db, 'collections', collection)],
]

export function DocumentView({
  collection,
  documentKey,
}: {
  collection: string
  documentKey: string
}): VNode {
  const db = useDatabase()
  const target = path`/_api/document/${collection}/${documentKey}`
  const stored = useLoad(() => readVersion(db, target), [], WATCH_INTERVAL_MS)
  /** The edited text, with the revision that it started from. */
  const [draft, setDraft] = useState<Version | undefined>(undefined)
  const shown = draft ?? stored.data
  const hasConflict = draft !== undefined && draft.revision !== stored.data?.revision
  useLeaveGuard(draft !== undefined)

  async function save({ text, revision }: Version): Promise<void> {
    parseObject(text, 'The document')
    try {
      const { _rev } = await db.call<Document>('PUT', target, {
        body: text,
        headers: { 'if-match': revision },
      })
      stored.replace({ text, revision: _rev })
      setDraft((typed) => (typed && typed.text !== text ? { ...typed, revision: _rev } : undefined))
      announce('The document was saved.')
    } catch (error) {
      if (!(error instanceof ApiError && error.status === PRECONDITION_FAILED)) throw error
      stored.reload()
    }
  }
  async function remove({ revision }: Version): Promise<void> {
    if (
      !(await confirm({
        title: `Delete ${documentKey}?`,
        message: 'This cannot be undone.',
        action: 'Delete',
      }))
    )
      return
    await db.call('DELETE', target, { headers: { 'if-match': revision } })
    goTo(linkTo(db, 'collections', collection))
  }

  const subtitle = shown && (
    <>
      Revision <code>{shown.revision}</code> {draft && <Badge tone="warning">Unsaved</Badge>}
    </>
  )
  const actions = shown && (
    <>
      <Button kind="danger" icon={Trash2} onClick={() => remove(shown)}>
        Delete
      </Button>
      <Button kind="primary" icon={Save} disabled={!draft || hasConflict} onClick={() => save(shown)}>
        Save
      </Button>
    </>
  )
  return (
    <Page title={documentKey} trail={trailOf(db, collection)} subtitle={subtitle} actions={actions}>
      <Loaded from={stored}>
        {(theirs) => (
          <>
            {hasConflict && (
              <Notice
                tone="warning"
                actions={
                  <>
                    <Button onClick={() => setDraft(undefined)}>Discard mine</Button>
                    <Button kind="danger" onClick={() => save({ ...draft, revision: theirs.revision })}>
                      Overwrite theirs
                    </Button>
                  </>
                }
              >
                Someone else has changed this document since you began to edit it.
              </Notice>
            )}
            <div class="columns">
              <Card title={hasConflict ? 'Your version' : undefined} isFlush>
                <CodeEditor
                  label="Document"
                  language={json}
                  size="large"
                  value={(draft ?? theirs).text}
                  onChange={(text) =>
                    setDraft((typed) => (text === theirs.text ? undefined : { ...(typed ?? theirs), text }))
                  }
                  onSubmit={() => draft && void save(draft).catch(announceError)}
                />
              </Card>
              {hasConflict && (
                <Card title="Their version" isFlush>
                  <CodeEditor label="Their version" language={json} size="large" value={theirs.text} />
                </Card>
              )}
            </div>
          </>
        )}
      </Loaded>
    </Page>
  )
}

export function NewDocumentView({ collection }: { collection: string }): VNode {
  const db = useDatabase()
  const blank = useLoad(async () =>
    isEdgeCollection(await countedCollection(db, collection)) ? pretty({ _from: '', _to: '' }) : '{\n  \n}',
  )
  const [typed, setTyped] = useState<string | undefined>(undefined)
  const text = typed ?? blank.data ?? ''
  useLeaveGuard(typed !== undefined)

  async function create(): Promise<void> {
    parseObject(text, 'The document')
    const { _key } = await db.call<Document>('POST', path`/_api/document/${collection}`, { body: text })
    goTo(linkTo(db, 'collections', collection, 'documents', _key))
  }
  const createButton = (
    <Button kind="primary" icon={Save} onClick={create}>
      Create
    </Button>
  )
  return (
    <Page
      title="New document"
      trail={trailOf(db, collection)}
      subtitle="Without a _key, it gets one."
      actions={createButton}
    >
      <Loaded from={blank}>
        {() => (
          <Card isFlush>
            <CodeEditor label="Document" language={json} size="large" value={text} onChange={setTyped} />
          </Card>
        )}
      </Loaded>
    </Page>
  )
}
