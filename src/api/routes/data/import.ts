import type { Collection, WriteOptions } from '../../../backend/collection.js'
import type { HttpResponse } from '../../../http/message.js'
import { json } from '../../../http/responses.js'
import { ArangoError, arangoError, isError } from '../../../values/errors.js'
import { withCollection } from '../../../values/names.js'
import type { ApiRequest } from '../../request.js'
import { route, type Route } from '../../route.js'
import { inStreamTransaction } from '../../stream-transaction.js'
import { collectionOf } from './collection-of.js'
import { readImportBody, type ImportedDocument, type ImportEntry } from './import-body.js'

const DUPLICATE_ACTIONS = ['error', 'update', 'replace', 'ignore'] as const
type DuplicateAction = (typeof DUPLICATE_ACTIONS)[number]

interface Tally {
  created: number
  updated: number
  ignored: number
  failures: { position: number; error: ArangoError }[]
}

function duplicateActionOf(request: ApiRequest): DuplicateAction {
  const action = DUPLICATE_ACTIONS.find((known) => known === (request.query('onDuplicate') || 'error'))
  if (!action)
    throw arangoError(
      'BAD_PARAMETER',
      `the parameter 'onDuplicate' must be one of ${DUPLICATE_ACTIONS.join(', ')}`,
    )
  return action
}

function addPrefix(
  entries: ImportEntry[],
  attribute: string,
  prefix: string | undefined,
  isForced: boolean,
): void {
  if (!prefix) return
  for (const { content } of entries) {
    if (content instanceof ArangoError) continue
    const value = content[attribute]
    if (typeof value !== 'string' && typeof value !== 'number') continue
    content[attribute] = withCollection(String(value), prefix, isForced)
  }
}

function store(
  collection: Collection,
  entries: ImportEntry[],
  onDuplicate: DuplicateAction,
  options: WriteOptions,
): Tally {
  const tally: Tally = { created: 0, updated: 0, ignored: 0, failures: [] }
  const readable: { position: number; document: ImportedDocument }[] = []
  for (const { position, content } of entries) {
    if (content instanceof ArangoError) tally.failures.push({ position, error: content })
    else readable.push({ position, document: content })
  }

  const duplicates: typeof readable = []
  collection
    .insert(
      readable.map(({ document }) => document),
      options,
    )
    .forEach((outcome, at) => {
      const entry = readable[at]!
      const isDuplicate = isError(outcome, 'ARANGO_UNIQUE_CONSTRAINT_VIOLATED') && '_key' in entry.document
      if (isDuplicate && onDuplicate !== 'error') duplicates.push(entry)
      else if (outcome instanceof ArangoError)
        tally.failures.push({ position: entry.position, error: outcome })
      else tally.created++
    })

  if (onDuplicate === 'update' || onDuplicate === 'replace') {
    collection[onDuplicate](
      duplicates.map(({ document }) => document),
      options,
    ).forEach((outcome, at) => {
      if (outcome instanceof ArangoError) {
        // With no document under that key, the clash was in another unique index.
        const isMissing = isError(outcome, 'ARANGO_DOCUMENT_NOT_FOUND')
        const error = isMissing ? arangoError('ARANGO_UNIQUE_CONSTRAINT_VIOLATED') : outcome
        tally.failures.push({ position: duplicates[at]!.position, error })
      } else {
        tally.updated++
      }
    })
  } else {
    tally.ignored = duplicates.length
  }
  tally.failures.sort((a, b) => a.position - b.position)
  return tally
}

const describe = ({ position, error }: Tally['failures'][number]): string =>
  `at position ${position}: ${error.errorMessage}`

function importDocuments(request: ApiRequest): HttpResponse {
  const collection = collectionOf(request)
  const onDuplicate = duplicateActionOf(request)
  const { entries, emptyLines } = readImportBody(
    request.text(),
    request.query('type') ?? '',
    request.flag('ignoreMissing') ?? false,
  )
  const isForced = request.flag('overwriteCollectionPrefix') ?? false
  addPrefix(entries, '_from', request.query('fromPrefix'), isForced)
  addPrefix(entries, '_to', request.query('toPrefix'), isForced)
  const options = {
    waitForSync: request.flag('waitForSync'),
    skipDocumentValidation: request.flag('skipDocumentValidation'),
  }

  const truncates = request.flag('overwrite')
  const storeAll = (): Tally => {
    if (truncates) collection.truncate(options)
    const tally = store(collection, entries, onDuplicate, options)
    const [first] = tally.failures
    if (first && request.flag('complete')) {
      throw new ArangoError({ errorNum: first.error.errorNum, errorMessage: describe(first) })
    }
    return tally
  }
  const { failures, ...counts } = request.db.transactions.atomically([collection.info().name], storeAll, {
    isRepeatable: !truncates,
  })
  const details = request.flag('details') ? failures.map(describe) : undefined
  return json({ error: false, ...counts, errors: failures.length, empty: emptyLines, details }, 201)
}

export const importRoutes: Route[] = [route('POST', '/_api/import', inStreamTransaction(importDocuments))]
