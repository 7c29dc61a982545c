import { getPath, type Document, type Value } from '../../values/value.js'
import type { CollectionAccess, ColumnAccess, ColumnPage, EntryPage, Pages, Path } from '../data-source.js'
import type { Run } from './run.js'

/** Where there are no positions, the documents themselves stand in for them. */
type LocatedPage = Omit<ColumnPage, 'positions'> & {
  readonly positions: readonly (number | Document)[]
}

/** A page may be empty. */
export type ColumnPages = () => LocatedPage | undefined

const columnsOf = (documents: Document[], paths: readonly Path[]): LocatedPage => ({
  positions: documents,
  columns: paths.map((path) =>
    path.length === 0 ? documents : documents.map((document) => getPath(document, path)),
  ),
})

export const toColumns =
  (pages: Pages<Document>, paths: readonly Path[]): ColumnPages =>
  () => {
    const documents = pages()
    return documents && columnsOf(documents, paths)
  }

export function entriesToColumns(
  access: ColumnAccess,
  pages: () => EntryPage | undefined,
  paths: readonly Path[],
): ColumnPages {
  return () => {
    const positions = pages()?.positions
    if (!positions) return undefined
    const documents = paths.length > 0 ? access.documentsAt(positions, attributesOf(paths)) : []
    return { positions, columns: columnsOf(documents, paths).columns }
  }
}

const knownAttributes = new WeakMap<readonly Path[], readonly string[]>()

/** The top-level attributes of paths that are not empty. The same paths give the same list. */
export function attributesOf(paths: readonly Path[]): readonly string[] {
  let names = knownAttributes.get(paths)
  if (!names) knownAttributes.set(paths, (names = [...new Set(paths.map(([name]) => name!))]))
  return names
}

export const documentAt = (
  access: CollectionAccess,
  position: number | Document,
  attributes?: readonly string[],
): Document =>
  typeof position === 'number'
    ? (access.columns as ColumnAccess).documentsAt([position], attributes)[0]!
    : position

export function materialize(run: Run, collection: string, position: number | Document): Value {
  run.documentLookups++
  run.spend(4)
  return documentAt(run.source.open(collection), position)
}

/** Drops the rows whose value in the last column has come before. */
export function withoutRepeats(pages: ColumnPages): ColumnPages {
  const seen = new Set<Value>()
  return () => {
    const page = pages()
    const isNew = page?.columns.at(-1)?.map((key) => seen.size < seen.add(key).size) ?? []
    const keep = <T>(values: readonly T[]): T[] => values.filter((_value, row) => isNew[row])
    return page && { positions: keep(page.positions), columns: page.columns.map(keep) }
  }
}
