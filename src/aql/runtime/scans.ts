import type { Document, Value } from '../../values/value.js'
import type { CollectionAccess, IndexRange, Pages, ReadOptions } from '../data-source.js'
import type { IndexAccess, IndexLookup, Scan } from '../plan/step.js'
import { rangesOf } from './index-ranges.js'
import type { Run } from './run.js'

const KEYS_PER_PAGE = 500
const NO_PAGES = (): undefined => undefined

/** `values` are those of the expressions in the scan's access, in their order. */
export function openScan(
  run: Run,
  { collection, access }: Scan,
  values: Value[],
  options: ReadOptions,
): Pages<Document> {
  const documents = run.open(collection.name)
  switch (access.kind) {
    case 'full':
      return counted(run, 'full', documents.scan(options))
    case 'special':
      return access.open(run, values, options)
    case 'index':
      return openIndex(run, collection.name, documents, access, values, options)
  }
}

function counted<T>(run: Run, kind: 'full' | 'index', pages: Pages<T>): Pages<T> {
  return () => {
    const page = pages()
    run.countScanned(kind, page?.length ?? 0)
    run.spend(1 + (page?.length ?? 0))
    return page
  }
}

/** Whether a document can be found twice, so that the scan needs its `_key`. */
export const mayRepeat = ({ lookups }: IndexAccess): boolean =>
  lookups.length > 1 || lookups.some(({ index }) => index.fields.some((field) => field.includes('[*]')))

function openIndex(
  run: Run,
  name: string,
  documents: CollectionAccess,
  access: IndexAccess,
  values: Value[],
  options: ReadOptions,
): Pages<Document> {
  const parts = access.lookups.map((lookup) =>
    openLookup(run, name, documents, lookup, values.splice(0, lookup.terms.length), options),
  )
  const pages = counted(run, 'index', concatenated(parts))
  return mayRepeat(access) ? withoutRepeats(pages) : pages
}

function openLookup(
  run: Run,
  name: string,
  documents: CollectionAccess,
  lookup: IndexLookup,
  values: Value[],
  options: ReadOptions,
): Pages<Document> {
  const ranges = rangesOf(run, lookup, values)
  if (options.reverse) ranges.reverse()
  if (ranges.length === 0) return NO_PAGES
  const keys = keysOf(name, lookup, ranges)
  return keys ? byKeys(documents, keys) : documents.scanIndex(lookup.index.handle, ranges, options)
}

/** The keys that the ranges stand for, if they are single values of the primary index. */
export function keysOf(collection: string, lookup: IndexLookup, ranges: readonly IndexRange[]): string[] | undefined {
  if (lookup.index.kind !== 'primary' || ranges[0]?.prefix.length === 0) return undefined
  const start = lookup.terms[0]?.field === '_id' ? `${collection}/` : ''
  const keys: string[] = []
  for (const { prefix } of ranges) {
    const [value] = prefix
    if (typeof value === 'string' && value.startsWith(start)) keys.push(value.slice(start.length))
  }
  return keys
}

function byKeys(documents: CollectionAccess, keys: string[]): Pages<Document> {
  let position = 0
  return () => {
    while (position < keys.length) {
      const page = documents
        .get(keys.slice(position, (position += KEYS_PER_PAGE)))
        .filter((document) => document !== undefined)
      if (page.length > 0) return page
    }
    return undefined
  }
}

function concatenated<T>(parts: Pages<T>[]): Pages<T> {
  let position = 0
  return () => {
    for (; position < parts.length; position++) {
      const page = parts[position]?.()
      if (page) return page
    }
    return undefined
  }
}

function withoutRepeats(pages: Pages<Document>): Pages<Document> {
  const seen = new Set<string>()
  return () => {
    for (let page = pages(); page; page = pages()) {
      const fresh = page.filter(({ _key }) => seen.size < seen.add(_key).size)
      if (fresh.length > 0) return fresh
    }
    return undefined
  }
}
