import type { IndexInfo } from '../../backend/collection.js'
import { PRIMARY_INDEX, type Store } from '../../store/store.js'
import { sum } from '../../values/sum.js'
import type { ValueObject } from '../../values/value.js'
import type { CollectionModel } from '../catalog/collection-model.js'
import type { StoredIndex } from './stored-index.js'

/** The number that ArangoDB shows for the edge index. */
const EDGE_INDEX = 2
const SELECTIVITY_SAMPLE = 2000
const NO_CACHE = { cacheInUse: false, cacheSize: 0, cacheUsage: 0 }

/** An index as users know it. The edge index has two parts, and the primary index none of its own. */
export interface VisibleIndex {
  readonly number: number
  readonly info: IndexInfo
  readonly parts: readonly StoredIndex[]
}

export function visibleIndexes({ name: collection, indexes, userIndexes }: CollectionModel): VisibleIndex[] {
  const builtIn = (number: number, type: string, fields: string[], parts: StoredIndex[]): VisibleIndex => {
    const unique = number === PRIMARY_INDEX
    return {
      number,
      parts,
      info: { id: `${collection}/${number}`, name: type, type, fields, unique, sparse: false },
    }
  }
  const halves = indexes.filter((index) => !userIndexes.includes(index))
  return [
    builtIn(PRIMARY_INDEX, 'primary', ['_key'], []),
    ...(halves.length > 0 ? [builtIn(EDGE_INDEX, 'edge', ['_from', '_to'], halves)] : []),
    ...userIndexes.map((index) => ({
      number: index.id,
      parts: [index],
      info: { id: `${collection}/${index.id}`, name: index.name, ...structuredClone(index.settings) },
    })),
  ]
}

/** Adds `selectivityEstimate` where ArangoDB has one. It is taken from the first entries of the index. */
export function describeIndex(store: Store, { info, parts }: VisibleIndex): IndexInfo {
  if (info.unique) return { ...info, selectivityEstimate: 1 }
  if (info.type !== 'edge' && info.estimates !== true) return info
  const samples = parts.map(({ id }) => store.indexFigures(id, SELECTIVITY_SAMPLE))
  const entries = sum(samples.map((sample) => sample.entries))
  return {
    ...info,
    selectivityEstimate: entries > 0 ? sum(samples.map(({ distinct }) => distinct)) / entries : 1,
  }
}

function sizeOf(
  store: Store,
  { id }: CollectionModel,
  { parts }: VisibleIndex,
): { count: number; bytes: number } {
  if (parts.length === 0) return { count: store.state(id).count, bytes: 0 }
  const figures = parts.map((part) => store.indexFigures(part.id))
  return { count: figures[0]?.entries ?? 0, bytes: sum(figures.map(({ bytes }) => bytes)) }
}

export const indexFigures = (
  store: Store,
  collection: CollectionModel,
  index: VisibleIndex,
): ValueObject => ({
  memory: sizeOf(store, collection, index).bytes,
  ...NO_CACHE,
})

export function collectionFigures(store: Store, collection: CollectionModel, details: boolean): ValueObject {
  const indexes = visibleIndexes(collection).map((index) => ({
    type: index.info.type,
    id: index.number,
    ...sizeOf(store, collection, index),
  }))
  return {
    indexes: { count: indexes.length, size: sum(indexes.map(({ bytes }) => bytes)) },
    documentsSize: store.documentBytes(collection.id),
    ...NO_CACHE,
    ...(details && {
      engine: {
        documents: store.state(collection.id).count,
        indexes: indexes.map(({ type, id, count }) => ({ type, id, count })),
      },
    }),
  }
}
