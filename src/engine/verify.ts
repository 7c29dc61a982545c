import type { Verification } from '../backend/database.js'
import { ALL_ENTRIES, documentPages, indexRows, PAGE_SIZE, toHex } from '../store/pages.js'
import { PRIMARY_INDEX, type EntryPlace, type PositionReader, type Store } from '../store/store.js'
import { messageOf } from '../values/errors.js'
import { encodeKey } from '../values/index-key.js'
import type { Document } from '../values/value.js'
import type { CollectionModel } from './catalog/collection-model.js'
import { hashName } from '../values/hash.js'
import type { Transaction } from './transactions/transaction.js'

/** Stands for a set of index entries, in constant memory and whatever their order. */
class Tally {
  count = 0
  sum = 0

  add(position: number, entry: string): void {
    this.count++
    this.sum = (this.sum + hashName(`${position}/${entry}`)) | 0
  }
}

interface IndexCheck {
  readonly id: number
  readonly name: string
  readonly isUnique: boolean
  readonly entries: (document: Document) => Buffer[]
  readonly carried?: (document: Document) => string | undefined
  readonly expected: Tally
  readonly expectedCarried: Tally
}

export function verifyDatabase({ connection: store, schema }: Transaction): Verification {
  const result: Verification = { collections: 0, documents: 0, indexes: 0, problems: [] }
  const attempt = (subject: string, find: () => string[]): void => {
    try {
      result.problems.push(...find().map((problem) => `${subject}: ${problem}`))
    } catch (error) {
      result.problems.push(`${subject}: ${messageOf(error)}`)
    }
  }
  attempt('the store', () => store.findDamage())
  for (const collection of schema.collections) {
    result.collections++
    attempt(`collection '${collection.name}'`, () => verifyCollection(store, collection, result))
  }
  return result
}

function checksOf({ indexes }: CollectionModel): IndexCheck[] {
  const entries = ({ _key }: Document): Buffer[] => [encodeKey([_key])]
  return [
    {
      id: PRIMARY_INDEX,
      name: 'primary',
      isUnique: true,
      entries,
      expected: new Tally(),
      expectedCarried: new Tally(),
    },
    ...indexes.map((index) => ({
      id: index.id,
      name: index.name,
      isUnique: index.settings.unique,
      entries: (document: Document) => index.entries(document),
      carried: (document: Document) => index.carried(document),
      expected: new Tally(),
      expectedCarried: new Tally(),
    })),
  ]
}

function verifyCollection(store: Store, collection: CollectionModel, totals: Verification): string[] {
  const checks = checksOf(collection)
  let count = 0
  for (const rows of documentPages(store, collection.id)) {
    for (const [position, json] of rows) {
      const document = JSON.parse(json) as Document
      for (const { entries, carried, expected, expectedCarried } of checks) {
        const text = carried?.(document)
        for (const entry of entries(document)) {
          expected.add(position, toHex(entry))
          if (text !== undefined) expectedCarried.add(position, text)
        }
      }
      count++
    }
  }
  totals.documents += count
  totals.indexes += checks.length
  const problems = checks.flatMap((check) => problemOf(store, collection.id, check) ?? [])
  const counted = store.state(collection.id).count
  if (counted !== count) problems.push(`it is counted as ${counted} documents, but has ${count}`)
  return problems
}

function problemOf(
  store: Store,
  collection: number,
  { id, name, isUnique, expected, expectedCarried }: IndexCheck,
): string | undefined {
  const found = new Tally()
  let previous: string | undefined
  for (const [position, , entry] of indexRows(store, { collection, index: id, ranges: [ALL_ENTRIES] })) {
    if (isUnique && entry === previous) return `the unique index '${name}' has a value twice`
    previous = entry
    found.add(position, entry)
  }
  // A scan passes over the entries whose document is gone.
  const count = id === PRIMARY_INDEX ? found.count : store.indexFigures(id).entries
  if (count !== expected.count)
    return `index '${name}' has ${count} entries, but the documents give ${expected.count}`
  const { positions } = store
  const carriesRightly =
    !positions ||
    expectedCarried.count === 0 ||
    carriedIn(positions, collection, id).sum === expectedCarried.sum
  return found.sum === expected.sum && carriesRightly
    ? undefined
    : `index '${name}' has entries that differ from the documents`
}

function carriedIn(reader: PositionReader, collection: number, index: number): Tally {
  const found = new Tally()
  let after: EntryPlace | undefined
  do {
    const page = reader.entriesIn(collection, index, ALL_ENTRIES, { limit: PAGE_SIZE, reverse: false, after })
    page.carried.forEach((value, row) => found.add(page.positions[row]!, JSON.stringify(value)))
    after = page.last
  } while (after)
  return found
}
