import type { Document } from '../../values/value.js'
import type { ColumnAccess, EntryPage } from '../data-source.js'

export type Side = '_from' | '_to'

/** The edges of one collection that have one vertex on one side. */
export interface EdgeGroup {
  readonly neighbors: readonly string[]
  edgeAt(number: number): Document
  /** Within one search, it is the same exactly for the same edge. */
  identityAt(number: number): string
}

export const groupOfEdges = (edges: readonly Document[], near: Side): EdgeGroup => ({
  neighbors: edges.map((edge) => edge[near === '_from' ? '_to' : '_from'] as string),
  edgeAt: (number) => edges[number]!,
  identityAt: (number) => edges[number]!._id,
})

interface EdgeIndex {
  readonly collection: string
  readonly columns: ColumnAccess
  readonly attributes: readonly string[] | undefined
}

/** The index tells the neighbours, so an edge is read only if it is asked for. */
export class IndexedGroup implements EdgeGroup {
  readonly neighbors: readonly string[]
  readonly #positions: readonly number[]
  #edges: Document[] | undefined

  constructor(
    private readonly index: EdgeIndex,
    { positions, carried }: EntryPage,
  ) {
    this.neighbors = carried as string[]
    this.#positions = positions
  }

  edgeAt(number: number): Document {
    const { columns, attributes } = this.index
    return ((this.#edges ??= [])[number] ??= columns.documentsAt([this.#positions[number]!], attributes)[0]!)
  }

  identityAt(number: number): string {
    return `${this.index.collection}/${this.#positions[number]}`
  }
}

/** An edge as seen from one of its ends. */
export class Link {
  constructor(
    /** The vertex at the far end. */
    readonly neighbor: string,
    private readonly group: EdgeGroup,
    private readonly number: number,
  ) {}

  get edge(): Document {
    return this.group.edgeAt(this.number)
  }

  get identity(): string {
    return this.group.identityAt(this.number)
  }

  /** The same edge, seen from the far end. */
  backTo(vertex: string): Link {
    return new Link(vertex, this.group, this.number)
  }
}
