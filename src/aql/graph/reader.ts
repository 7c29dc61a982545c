import type { Link } from '../../backend/graph-analysis/view.js'
import { arangoError } from '../../values/errors.js'
import { getAttribute, type Document, type Value } from '../../values/value.js'
import type { CollectionAccess, ReadOptions } from '../data-source.js'
import type { DirectedCollection, Direction, GraphContext, Needs, SearchOptions } from './search.js'

export type { Link }

type Side = '_from' | '_to'

const NEAR_SIDES: Record<Direction, readonly Side[]> = {
  outbound: ['_from'],
  inbound: ['_to'],
  any: ['_from', '_to'],
}
const OPPOSITE: Record<Direction, Direction> = { outbound: 'inbound', inbound: 'outbound', any: 'any' }

/** A search meets the same vertices again and again. Beyond this many documents, a cache starts over. */
const CACHE_LIMIT = 100_000

export const reverse = (collections: readonly DirectedCollection[]): DirectedCollection[] =>
  collections.map(({ name, direction }) => ({ name, direction: OPPOSITE[direction] }))

export const nearSidesOf = (direction: Direction): readonly Side[] => NEAR_SIDES[direction]

export const collectionOf = (id: string): string => id.slice(0, id.indexOf('/'))

/** Reads the edges that lead away from vertices, in batches. */
export class EdgeReader {
  readonly #cache = new Map<string, readonly Link[]>()
  #cachedLinks = 0

  constructor(
    private readonly context: GraphContext,
    private readonly collections: readonly DirectedCollection[],
    private readonly options: ReadOptions = {},
  ) {}

  /** For each vertex its links, collection by collection and outbound before inbound. */
  linksOf(ids: readonly string[]): (readonly Link[])[] {
    if (this.#cachedLinks > CACHE_LIMIT) {
      this.#cache.clear()
      this.#cachedLinks = 0
    }
    const missing = [...new Set(ids.filter((id) => !this.#cache.has(id)))]
    if (missing.length > 0) this.#read(missing)
    return ids.map((id) => this.#cache.get(id) ?? [])
  }

  #read(ids: readonly string[]): void {
    this.context.checkpoint()
    const links = ids.map((): Link[] => [])
    for (const { name, direction } of this.collections) {
      const collection = this.context.source.open(name)
      for (const near of NEAR_SIDES[direction]) {
        const far = near === '_from' ? '_to' : '_from'
        collection.edges(near, ids, this.options).forEach((edges, position) => {
          for (const edge of edges) links[position]?.push({ edge, neighbor: edge[far] as string })
          this.#cachedLinks += edges.length
          this.context.countScanned('index', edges.length)
        })
      }
    }
    ids.forEach((id, position) => this.#cache.set(id, links[position] ?? []))
    this.#cachedLinks += ids.length
  }
}

/** Reads vertices by id, in batches. A vertex that does not exist is null. */
export class VertexReader {
  readonly #cache = new Map<string, Document | null>()

  constructor(
    private readonly context: GraphContext,
    private readonly attributes?: readonly string[],
  ) {}

  find(id: string): Document | null {
    return this.findAll([id])[0] ?? null
  }

  findAll(ids: readonly string[]): (Document | null)[] {
    if (this.#cache.size > CACHE_LIMIT) this.#cache.clear()
    const missing = new Map<string, string[]>()
    for (const id of ids) {
      if (this.#cache.has(id)) continue
      this.#cache.set(id, null)
      const name = collectionOf(id)
      if (!missing.get(name)?.push(id)) missing.set(name, [id])
    }
    for (const [name, some] of missing) {
      const keys = some.map((id) => id.slice(name.length + 1))
      const documents = this.#open(name)?.get(keys, { attributes: this.attributes }) ?? []
      documents.forEach((document, position) => this.#cache.set(some[position]!, document ?? null))
      this.context.countScanned('index', keys.length)
    }
    return ids.map((id) => this.#cache.get(id) ?? null)
  }

  warnOfMissing(id: string): void {
    this.context.warn('ARANGO_DOCUMENT_NOT_FOUND', `vertex '${id}' not found`)
  }

  #open(name: string): CollectionAccess | undefined {
    const { source } = this.context
    return source.collection(name) ? source.open(name) : undefined
  }
}

/** The id in a start or target value. Anything but an id or a document gives a warning. */
export function vertexIdOf(context: GraphContext, value: Value): string | undefined {
  const id = typeof value === 'string' ? value : getAttribute(value, '_id')
  if (typeof id === 'string' && id.includes('/')) return id
  context.warn(
    'BAD_PARAMETER',
    'invalid vertex for a graph search: expected a document id or an object with an _id',
  )
  return undefined
}

export type Weigh = (edge: Document) => number

export function weigher({
  weightAttribute,
  defaultWeight,
}: Pick<SearchOptions, 'weightAttribute' | 'defaultWeight'>): Weigh {
  if (weightAttribute === undefined) return () => defaultWeight
  return (edge) => {
    const weight = getAttribute(edge, weightAttribute)
    if (typeof weight !== 'number') return defaultWeight
    if (weight < 0)
      throw arangoError('GRAPH_NEGATIVE_EDGE_WEIGHT', `edge '${edge._id}' has a negative weight`)
    return weight
  }
}

/** Asks for no more of each edge than the search and the query read. */
export function edgeReadOptions(
  { edge, path, attributes }: Omit<Needs, 'vertex'>,
  weightAttribute: string | undefined,
): ReadOptions {
  const read = edge || path ? attributes?.edge : []
  if (!read) return {}
  return {
    attributes: [
      ...new Set([
        '_id',
        '_from',
        '_to',
        ...read,
        ...(weightAttribute === undefined ? [] : [weightAttribute]),
      ]),
    ],
  }
}
