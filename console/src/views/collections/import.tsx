import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { useDatabase } from '../../api/database.js'
import { counted, formatNumber } from '../../lib/format.js'
import { confirm } from '../../ui/dialog.js'
import { DropZone } from '../../ui/drop-zone.js'
import { SelectField } from '../../ui/fields.js'
import { Form } from '../../ui/form.js'
import { Card } from '../../ui/page.js'
import { Notice } from '../../ui/states.js'
import { importPartsOf } from './import-file.js'

/** The file is read in the page, which a larger one would hold up. */
const MAX_MEGABYTES = 50
const MAX_SHOWN_ERRORS = 20

const DUPLICATE_ACTIONS = {
  error: 'Report an error',
  ignore: 'Keep the stored document',
  update: 'Merge the new one into it',
  replace: 'Replace it',
}

const NOTHING = { created: 0, updated: 0, ignored: 0, errors: 0, details: [] as string[] }
type Tally = typeof NOTHING

function added(tally: Tally, part: Tally, offset: number): Tally {
  const details = part.details.map((text) =>
    text.replace(/(?<=^at position )\d+/, (at) => String(offset + Number(at))),
  )
  return {
    created: tally.created + part.created,
    updated: tally.updated + part.updated,
    ignored: tally.ignored + part.ignored,
    errors: tally.errors + part.errors,
    details: [...tally.details, ...details].slice(0, MAX_SHOWN_ERRORS),
  }
}

export function Import({ collection, onImported }: { collection: string; onImported: () => void }): VNode {
  const db = useDatabase()
  const [file, setFile] = useState<File | undefined>(undefined)
  const [onDuplicate, setOnDuplicate] = useState('error')
  const [tally, setTally] = useState<Tally | undefined>(undefined)

  async function run(): Promise<void> {
    if (!file) throw new Error('Choose a file first.')
    if (file.size > MAX_MEGABYTES * 1e6)
      throw new Error(`Import a file of more than ${MAX_MEGABYTES} MB with "reynard import".`)
    const question = {
      title: 'Overwrite documents?',
      message: 'Those with a key from the file are changed.',
      action: 'Overwrite',
    }
    if (['update', 'replace'].includes(onDuplicate) && !(await confirm(question))) return
    setTally(undefined)
    const query = { collection, onDuplicate, type: 'auto', details: true }
    let total = NOTHING
    try {
      for (const { body, offset } of importPartsOf(file.name, new Uint8Array(await file.arrayBuffer()))) {
        total = added(total, await db.call<Tally>('POST', '/_api/import', { query, body }), offset)
        setTally(total)
      }
      setFile(undefined)
    } finally {
      onImported()
    }
  }

  return (
    <Card title="Import a file">
      <Form action="Import" onSubmit={run}>
        <DropZone
          label="Drop a JSON, JSON Lines, CSV or TSV file"
          accept=".json,.jsonl,.ndjson,.csv,.tsv"
          file={file}
          onFile={setFile}
        />
        <SelectField
          label="If a key exists already"
          options={DUPLICATE_ACTIONS}
          value={onDuplicate}
          onChange={setOnDuplicate}
        />
        {tally && (
          <Notice tone={tally.errors > 0 ? 'warning' : 'success'}>
            {formatNumber(tally.created)} created, {formatNumber(tally.updated)} updated,{' '}
            {formatNumber(tally.ignored)} kept, {counted(tally.errors, 'error')}.
            {tally.errors > 0 && <pre>{tally.details.join('\n')}</pre>}
          </Notice>
        )}
      </Form>
    </Card>
  )
}
