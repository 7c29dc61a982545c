import { DOCUMENT_COLLECTION, EDGE_COLLECTION, type OverwriteMode } from '../backend/collection.js'
import type { Database } from '../backend/database.js'
import { arangoError } from '../values/errors.js'
import { formatOfContent, type Format } from './formats.js'
import { openText, sampleOf, type TextFile } from './input/encoding.js'
import type { Entry } from './input/entry.js'
import { unreadable } from './input/fault.js'
import { InputFile, withInputFile } from './input/file.js'
import { readJson, readJsonLines } from './input/json.js'
import { Loader, type LoadCounts } from './loader.js'
import type { Progress, Reporter } from './reporter.js'
import { reshape, type Reshaping } from './reshape.js'
import { prepareTable } from './table/index.js'
import type { TableChoices } from './table/options.js'

export const ON_DUPLICATE = ['error', 'update', 'replace', 'ignore'] as const

interface ImportOptions extends Reshaping, TableChoices {
  /** A path, or `-` for standard input. */
  file: string
  collection: string
  /** Creates a missing collection, of this type. */
  create?: 'document' | 'edge' | undefined
  /** Empties the collection first. */
  overwrite?: boolean | undefined
  onDuplicate?: (typeof ON_DUPLICATE)[number] | undefined
  type?: Format | undefined
  encoding?: string | undefined
  headersFile?: string | undefined
}

type ReadEntries = (progress: Progress) => AsyncIterable<Entry> | Iterable<Entry>

async function prepareReading(
  file: TextFile,
  options: ImportOptions,
  reporter: Reporter,
): Promise<ReadEntries> {
  const sample = await sampleOf(file)
  // It is more likely what a failed export has left than a wish to delete everything.
  if (options.overwrite && sample.trim() === '')
    throw unreadable(
      file.name,
      undefined,
      'it is empty, so --overwrite would only delete. Nothing was changed',
    )
  const detected = formatOfContent(file.name, sample)
  // arangoimport's `json` takes JSON Lines too.
  const format = options.type === 'json' && detected === 'jsonl' ? detected : (options.type ?? detected)
  if (format === 'json' || format === 'jsonl') {
    if (options.datatypes?.size)
      throw arangoError('BAD_PARAMETER', '--datatype is for CSV and TSV; JSON has its own types')
    return (progress) => (format === 'json' ? readJson : readJsonLines)(file.text(progress))
  }
  const { headersFile, encoding } = options
  const headers =
    headersFile === undefined
      ? undefined
      : await openText(await InputFile.open(headersFile), reporter, encoding)
  return prepareTable(file, { ...options, headers, usualSeparator: format === 'tsv' ? '\t' : ',' }, reporter)
}

/** Nothing is created, emptied or written until the whole file is known to be readable. */
export function importFile(
  database: Database,
  options: ImportOptions,
  reporter: Reporter,
): Promise<LoadCounts> {
  const { collection: name, create, onDuplicate = 'error' } = options
  const existing = database.findCollection(name)
  if (!existing && !create) {
    throw arangoError(
      'ARANGO_DATA_SOURCE_NOT_FOUND',
      `there is no collection '${name}'; --create-collection makes it`,
    )
  }
  return withInputFile(options.file, async (input) => {
    const file = await openText(input, reporter, options.encoding)
    const readEntries = await prepareReading(file, options, reporter)
    if (options.overwrite) existing?.truncate()
    const type = create === 'edge' ? EDGE_COLLECTION : DOCUMENT_COLLECTION
    const overwriteMode: OverwriteMode = onDuplicate === 'error' ? 'conflict' : onDuplicate
    const loader = new Loader(
      existing ?? database.createCollection(name, { type }),
      { overwriteMode },
      reporter,
    )
    const progress = reporter.progress('Importing', file.size)
    try {
      for await (const entry of readEntries(progress)) {
        const place = `${file.name}, line ${entry.line}`
        if ('fault' in entry) loader.refuse(place, entry.fault)
        else loader.add(place, reshape(entry.document, options), entry.size)
      }
      loader.flush()
    } catch (error) {
      const { created, updated } = loader.counts
      if (created + updated > 0)
        reporter.note(`the import stops early, with at least ${created} created and ${updated} updated`)
      throw error
    } finally {
      progress.end()
    }
    return loader.counts
  })
}
