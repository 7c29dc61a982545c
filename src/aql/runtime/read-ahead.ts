import { getAttribute, type Value } from '../../values/value.js'
import { loadDocuments } from '../functions/database.js'
import { nearSidesOf } from '../graph/reader.js'
import type { GraphStep, IndexAccess, Upsert, Write } from '../plan/step.js'
import { speculatively } from '../speculatively.js'
import { rangesOf } from './index-ranges.js'
import type { Run } from './run.js'
import { keysOf } from './scans.js'

/** Reads in one go what a step will ask for row by row, given its arguments for each row. */
export type Fetch = (run: Run, rows: Value[][]) => readonly Value[]

interface Probe {
  readonly argumentsFor: (item: Value) => Value[]
  readonly fetch: Fetch
  /** The probes whose arguments come from what this one fetches. */
  readonly next: readonly Probe[]
}

export function readAhead(run: Run, items: readonly Value[], probes: readonly Probe[]): void {
  if (items.length < 2) return
  for (const { argumentsFor, fetch, next } of probes) {
    speculatively(() => {
      const rows = items.map((item) => argumentsFor(item))
      readAhead(run, fetch(run, rows), next)
    })
  }
}

export const indexFetch =
  (collection: string, { lookups }: IndexAccess): Fetch =>
  (run, rows) =>
    lookups.flatMap((lookup) => {
      const documents = run.source.open(collection)
      const ranges = rows.flatMap((values) => rangesOf(run, lookup, values.splice(0, lookup.terms.length)))
      const keys = keysOf(collection, lookup, ranges)
      if (!keys) return documents.readAhead(lookup.index.handle, ranges)
      return documents.get(keys).filter((document) => document !== undefined)
    })

/** The arguments are those of `DOCUMENT()`. */
export const documentFetch: Fetch = ({ source }, rows) => {
  const ids = rows.flatMap(([first = null, second]) => {
    if (second === undefined) return first
    const qualified = (key: Value): Value =>
      typeof first === 'string' && typeof key === 'string' && !key.includes('/') ? `${first}/${key}` : key
    return [second].flat().map(qualified)
  })
  return loadDocuments(source, ids, undefined)
}

export const writeFetch =
  ({ collection }: Write | Upsert): Fetch =>
  (run, rows) => {
    const keys = rows.map(([selector = null]) => getAttribute(selector, '_key') ?? selector)
    run.source.open(collection.name).get(keys.filter((key) => typeof key === 'string'))
    return []
  }

/** The first edges of each search, and the vertices that they lead to. */
export const graphFetch =
  ({ search, vertex, path }: GraphStep): Fetch =>
  (run, rows) => {
    const ranges = rows.map(([start = null]) => ({ prefix: [getAttribute(start, '_id') ?? start] }))
    const neighbors = search.edgeCollections.flatMap(({ name, direction }) =>
      nearSidesOf(direction).flatMap((near) => {
        const index = run.source
          .collection(name)
          ?.indexes.find(({ kind, fields }) => kind === 'edge' && fields[0] === near)
        const edges = index ? run.source.open(name).readAhead(index.handle, ranges) : []
        return edges.map((edge) => getAttribute(edge, near === '_from' ? '_to' : '_from'))
      }),
    )
    return vertex || path ? loadDocuments(run.source, neighbors, undefined) : []
  }
