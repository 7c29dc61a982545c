import type { SimpleQuery } from '../../modules/arangodb/simple-query.js'
import type { ArangoCollection } from '../database.js'

interface Options {
  distance?: boolean | string
  limit?: number
}

type IndexMethod = (collection: ArangoCollection, ...args: never[]) => SimpleQuery

const DEFAULT_GEO_LIMIT = 100

function withOptions(query: SimpleQuery, { distance, limit }: Options): SimpleQuery {
  const measured = distance ? query.distance(typeof distance === 'string' ? distance : 'distance') : query
  return limit ? measured.limit(limit) : measured
}

const SORTED: Record<string, IndexMethod> = {
  range: (collection, attribute: string, left: unknown, right: unknown) =>
    collection.range(attribute, left, right),
}

const GEO: Record<string, IndexMethod> = {
  near: (collection, latitude: number, longitude: number, options?: Options) =>
    withOptions(collection.geo().near(latitude, longitude), { limit: DEFAULT_GEO_LIMIT, ...options }),
  within: (collection, latitude: number, longitude: number, radius: number, options?: Options) =>
    withOptions(collection.geo().within(latitude, longitude, radius), {
      limit: DEFAULT_GEO_LIMIT,
      ...options,
    }),
}

/** The query methods that a repository gains from each type of index that it declares. */
export const INDEX_METHODS: Record<string, Record<string, IndexMethod>> = {
  skiplist: SORTED,
  persistent: SORTED,
  geo: GEO,
  geo1: GEO,
  geo2: GEO,
  fulltext: {
    fulltext: (collection, attribute: string, search: string, options?: Options) =>
      withOptions(collection.fulltext(attribute, search), { ...options }),
  },
}
