import { arangoError } from '../../values/errors.js'
import { collectionOfId } from '../../values/names.js'
import { getAttribute, type Document, type Value } from '../../values/value.js'
import type { CollectionAccess, ReadOptions } from '../data-source.js'
import { groupOfEdges, IndexedGroup, Link, type EdgeGroup, type Side } from './link.js'
import type { DirectedCollection, Direction, GraphContext, Needs, SearchOptions } from './search.js'

const NEAR_SIDES: Record<Direction, readonly Side[]> = {
  outbound: ['_from'],
  inbound: ['_to'],
  any: ['_from', '_to'],
}
const OPPOSITE: Record<Direction, Direction> = { outbound: 'inbound', inbound: 'outbound', any: 'any' }
/** One list for all searches, since a source prepares itself for each new one. */
const ID_AND_ENDS = ['_id', '_from', '_to']

/** A search meets the same vertices again and again. Beyond this many documents, a cache starts over. */
const CACHE_LIMIT = 100_000

export const reverse = (collections: readonly DirectedCollection[]): DirectedCollection[] =>
  collections.map(({ name, direction }) => ({ name, direction: OPPOSITE[direction] }))

export const nearSidesOf = (direction: Direction): readonly Side[] => NEAR_SIDES[direction]

/** Reads the edges that lead away from vertices, in batches. */
export class EdgeReader {
  readonly #cache = new Map<string, Link[]>()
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
    const missing: string[] = []
    const links = ids.map((id) => {
      let found = this.#cache.get(id)
      if (found) return found
      this.#cache.set(id, (found = []))
      missing.push(id)
      return found
    })
    if (missing.length > 0) this.#read(missing)
    return links
  }

  #read(ids: readonly string[]): void {
    this.context.checkpoint()
    this.#cachedLinks += ids.length
    for (const { name, direction } of this.collections) {
      for (const near of NEAR_SIDES[direction]) {
        this.#groupsOf(name, near, ids).forEach((group, position) => {
          const { neighbors } = group
          const links = this.#cache.get(ids[position]!)!
          for (let number = 0; number < neighbors.length; number++)
            links.push(new Link(neighbors[number]!, group, number))
          this.#cachedLinks += neighbors.length
          this.context.countScanned('index', neighbors.length)
        })
      }
    }
  }

  #groupsOf(collection: string, near: Side, ids: readonly string[]): EdgeGroup[] {
    const access = this.context.source.open(collection)
    const { columns } = access
    if (!columns) return access.edges(near, ids, this.options).map((edges) => groupOfEdges(edges, near))
    const index = { collection, columns, attributes: this.options.attributes }
    return columns.edgeEntries(near, ids).map((entries) => new IndexedGroup(index, entries))
  }
}

/** Reads vertices by id, in batches. A vertex that does not exist is null. */
export class VertexReader {
  readonly #cache = new Map<string, Document | null>()
  readonly #options: ReadOptions

  constructor(
    private readonly context: GraphContext,
    attributes?: readonly string[],
  ) {
    this.#options = { attributes }
  }

  find(id: string): Document | null {
    return this.findAll([id])[0] ?? null
  }

  findAll(ids: readonly string[]): (Document | null)[] {
    if (this.#cache.size > CACHE_LIMIT) this.#cache.clear()
    const missing = new Map<string, string[]>()
    for (const id of ids) {
      if (this.#cache.has(id)) continue
      const name = collectionOfId(id)
      if (!missing.get(name)?.push(id)) missing.set(name, [id])
    }
    for (const [collection, some] of missing) this.#read(collection, some)
    return ids.map((id) => this.#cache.get(id) ?? null)
  }

  #read(collection: string, ids: readonly string[]): void {
    const keys = ids.map((id) => id.slice(collection.length + 1))
    const documents = this.#open(collection)?.get(keys, this.#options) ?? []
    ids.forEach((id, position) => this.#cache.set(id, documents[position] ?? null))
    this.context.countScanned('index', ids.length)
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

export type Weigh = (link: Link) => number

export function weigher({
  weightAttribute,
  defaultWeight,
}: Pick<SearchOptions, 'weightAttribute' | 'defaultWeight'>): Weigh {
  if (weightAttribute === undefined) return () => defaultWeight
  return ({ edge }) => {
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
  const more = weightAttribute === undefined ? read : [...read, weightAttribute]
  return { attributes: more.length === 0 ? ID_AND_ENDS : [...new Set([...ID_AND_ENDS, ...more])] }
}
