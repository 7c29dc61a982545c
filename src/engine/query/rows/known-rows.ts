import { pickDocument } from '../../../store/pick-attributes.js'
import type { Entries, PositionReader } from '../../../store/store.js'
import { setAttribute, type Document, type Value, type ValueObject } from '../../../values/value.js'
import type { EdgeSide } from '../../catalog/records.js'
import { heapSizeOf } from '../heap-size.js'
import { Lookup } from './lookup.js'
import { Slots } from './slots.js'

const SIDES: readonly EdgeSide[] = ['_from', '_to']
const TABLE_BYTES = 1000
/** Catching up with more changes would hold up a query for longer than a millisecond or two. */
const MAX_CHANGES = 4096
const MAX_CHANGED_EDGES = 512

/** What lookups have read of one collection, as it was after `changeCount` changes. */
export class KnownRows {
  readonly keys: Lookup<number>
  #edges: Record<EdgeSide, Lookup<Entries>> | undefined
  readonly #attributes = new Map<string, Slots<Value>>()

  constructor(
    private readonly collection: number,
    public changeCount: number,
    private readonly onGrowth: (bytes: number) => void,
  ) {
    this.keys = new Lookup(onGrowth)
    onGrowth(TABLE_BYTES)
  }

  edges(side: EdgeSide): Lookup<Entries> {
    this.#edges ??= { _from: new Lookup(this.onGrowth), _to: new Lookup(this.onGrowth) }
    return this.#edges[side]
  }

  /** Undefined unless all of the attributes are known. */
  document(position: number, attributes: readonly string[]): Document | undefined {
    const document: ValueObject = {}
    for (const name of attributes) {
      const value = this.#attributes.get(name)?.get(position)
      if (value === undefined) return undefined
      setAttribute(document, name, value)
    }
    return document as Document
  }

  remember(position: number, attributes: readonly string[], document: Document): void {
    for (const name of attributes) {
      let slots = this.#attributes.get(name)
      if (!slots) this.#attributes.set(name, (slots = new Slots(this.onGrowth)))
      const value = document[name] as Value
      slots.set(position, value)
      this.onGrowth(heapSizeOf(value))
    }
  }

  /** Forgets what has changed up to the reader's snapshot. Returns false if it is better to start anew. */
  catchUp(reader: PositionReader, changeCount: number): boolean {
    const isNear = changeCount - this.changeCount <= (this.#edges ? MAX_CHANGED_EDGES : MAX_CHANGES)
    const changed = isNear && reader.changedPositions(this.collection, this.changeCount, changeCount)
    if (!changed) return false
    for (const position of changed) {
      this.keys.forgetPosition(position)
      for (const slots of this.#attributes.values()) slots.take(position)
      if (this.#edges) this.#forgetEdge(position, reader.documentAt(this.collection, position))
    }
    this.changeCount = changeCount
    return true
  }

  /** Forgets the edges of the vertices that it has joined, and of those that it joins now. */
  #forgetEdge(position: number, json: string | undefined): void {
    const edge = json === undefined ? undefined : pickDocument(json, SIDES)
    for (const side of SIDES) {
      this.edges(side).forgetPosition(position)
      this.edges(side).forget(edge?.[side] as string | undefined)
    }
  }
}
