import type { Document, Value } from '../../values/value.js'
import { arangoError } from '../../values/errors.js'

export type Direction = 'outbound' | 'inbound' | 'any'

/** An edge, and the vertex at its far end. */
export interface Link {
  readonly edge: Document
  readonly neighbor: string
}

export type LinksOf = (vertexId: string) => readonly Link[]

/** A graph as the analyses read it: through a running query, or through the collections of a backend. */
export interface GraphView {
  readonly vertexCollections: readonly string[]
  readonly edgeCollections: readonly string[]
  documents(collection: string): Iterable<Document>
  find(id: string): Document | null
  links(edgeCollections: readonly string[], direction: Direction): LinksOf
  /** Called at each step of a long computation, with the number of items it holds. It may throw to end it. */
  checkpoint(items: number): void
}

function directionOf(given: Value | undefined, fallback: Direction = 'any'): Direction {
  const word = typeof given === 'string' ? given.toLowerCase() : (given ?? fallback)
  if (word === 'outbound' || word === 'inbound' || word === 'any') return word
  throw arangoError(
    'GRAPH_INVALID_PARAMETER',
    `the direction must be outbound, inbound or any, not ${JSON.stringify(given)}`,
  )
}

/** An option that holds one entry or a list of them. */
export const listOf = (given: Value | undefined): Value[] => (given == null ? [] : [given].flat())

/** The collections that a `…CollectionRestriction` leaves. */
export function restrict(collections: readonly string[], restriction: Value | undefined): readonly string[] {
  const allowed = listOf(restriction)
  return allowed.length === 0 ? collections : collections.filter((name) => allowed.includes(name))
}

export const numberOr = (given: Value | undefined, fallback: number): number =>
  typeof given === 'number' ? given : fallback

/** Which way to go and along which edge collections, as most analyses take it in their options. */
export const linksFor = (
  view: GraphView,
  options: { direction?: Value; edgeCollectionRestriction?: Value },
  fallback?: Direction,
): LinksOf =>
  view.links(
    restrict(view.edgeCollections, options.edgeCollectionRestriction),
    directionOf(options.direction, fallback),
  )
