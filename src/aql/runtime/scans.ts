import type { Document, Value } from '../../values/value.js'
import type { CollectionAccess, IndexRange, Pages, Path, ReadOptions } from '../data-source.js'
import type { IndexAccess, IndexLookup, Scan } from '../plan/step.js'
import { entriesToColumns, toColumns, withoutRepeats, type ColumnPages } from './columns.js'
import { rangesOf } from './index-ranges.js'
import type { Run } from './run.js'

const KEYS_PER_PAGE = 500
const NO_PAGES = (): undefined => undefined

/** Whether a document can be found twice. The last path of such a scan must be `_key`. */
export const mayRepeat = ({ lookups }: IndexAccess): boolean =>
  lookups.length > 1 || lookups.some(({ index }) => index.fields.some((field) => field.includes('[*]')))

/**
 * Gives a column for each path; the empty path stands for the whole document. `values` are those of the
 * expressions in the scan's access, in their order.
 */
export function openScan(
  run: Run,
  scan: Scan,
  paths: readonly Path[],
  values: Value[],
  options: ReadOptions,
): ColumnPages {
  const { access } = scan
  if (access.kind === 'special') return toColumns(access.open(run, values, options), paths)
  const documents = run.source.open(scan.collection.name)
  const columns = scan.projections && documents.columns
  if (access.kind === 'full')
    return counted(
      run,
      'full',
      columns ? columns.scan(paths, options) : toColumns(documents.scan(options), paths),
    )

  const parts = access.lookups.map((lookup): ColumnPages => {
    const { handle } = lookup.index
    const ranges = rangesOf(run, lookup, values.splice(0, lookup.terms.length))
    if (options.reverse) ranges.reverse()
    if (ranges.length === 0) return NO_PAGES
    const keys = keysOf(scan.collection.name, lookup, ranges)
    if (keys) return toColumns(byKeys(documents, keys, options), paths)
    if (!columns) return toColumns(documents.scanIndex(handle, ranges, options), paths)
    return entriesToColumns(columns, columns.scanEntries(handle, ranges, options), paths)
  })
  const pages = counted(run, 'index', parts.length === 1 && parts[0] ? parts[0] : concatenated(parts))
  return mayRepeat(access) ? withoutRepeats(pages) : pages
}

function counted(run: Run, kind: 'full' | 'index', pages: ColumnPages): ColumnPages {
  return () => {
    const page = pages()
    const length = page?.positions.length ?? 0
    run.countScanned(kind, length)
    run.spend(1 + length)
    return page
  }
}

/** The keys that the ranges stand for, if they are single values of the primary index. */
export function keysOf(
  collection: string,
  lookup: IndexLookup,
  ranges: readonly IndexRange[],
): string[] | undefined {
  if (lookup.index.kind !== 'primary' || ranges[0]?.prefix.length === 0) return undefined
  const start = lookup.terms[0]?.field === '_id' ? `${collection}/` : ''
  const keys: string[] = []
  for (const { prefix } of ranges) {
    const [value] = prefix
    if (typeof value === 'string' && value.startsWith(start)) keys.push(value.slice(start.length))
  }
  return keys
}

/** A page may be empty. */
function byKeys(documents: CollectionAccess, keys: readonly string[], options: ReadOptions): Pages<Document> {
  let start = 0
  return () => {
    if (start >= keys.length) return undefined
    const found = documents.get(keys.slice(start, (start += KEYS_PER_PAGE)), options)
    return found.filter((document) => document !== undefined)
  }
}

function concatenated(parts: ColumnPages[]): ColumnPages {
  let position = 0
  return () => {
    for (; position < parts.length; position++) {
      const page = parts[position]?.()
      if (page) return page
    }
    return undefined
  }
}
