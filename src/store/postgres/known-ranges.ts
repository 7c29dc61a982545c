import { keyAfterPrefix } from '../../values/index-key.js'
import { readRanges, toHex } from '../pages.js'
import type { ByteRange, DocumentChange, IndexEntry, IndexPage, IndexRow } from '../store.js'

type Place = readonly [position: number, entry: string]

const inIndexOrder = (a: Place, b: Place): number => (a[1] === b[1] ? a[0] - b[0] : a[1] < b[1] ? -1 : 1)

/** The rows that begin with some prefixes, in the indexes of one collection. They follow the transaction's writes. */
export class KnownRanges {
  /** By index and prefix, in hexadecimal. */
  readonly #places = new Map<string, Place[]>()
  readonly #prefixLengths = new Set<number>()
  readonly #texts = new Map<number, string>()

  get size(): number {
    return this.#places.size + this.#texts.size
  }

  has(index: number, prefix: Buffer): boolean {
    return this.#places.has(`${index}:${toHex(prefix)}`)
  }

  /** Undefined unless all are known. */
  find(index: number, prefixes: readonly Buffer[]): IndexRow[][] | undefined {
    if (this.size === 0 || !prefixes.every((prefix) => this.has(index, prefix))) return undefined
    return prefixes.map((prefix) => this.#rows(index, prefix))
  }

  /** As `scanIndex` gives it. Only first pages are answered. */
  page(index: number, ranges: readonly ByteRange[], page: IndexPage): IndexRow[][] | undefined {
    const isKnown = ({ start, end }: ByteRange): boolean =>
      this.has(index, start) && end.equals(keyAfterPrefix(start))
    if (this.size === 0 || page.after || !ranges.every(isKnown)) return undefined
    return readRanges(ranges, page, ({ start }, limit) => {
      const rows = this.#rows(index, start)
      return (page.reverse ? rows.reverse() : rows).slice(0, limit)
    })
  }

  add(index: number, prefix: Buffer, rows: readonly IndexRow[]): void {
    const hex = toHex(prefix)
    this.#prefixLengths.add(hex.length)
    this.#places.set(
      `${index}:${hex}`,
      rows.map(([position, , entry]) => [position, entry]),
    )
    for (const [position, json] of rows) this.#texts.set(position, json)
  }

  follow(position: number, { json, removedEntries, addedEntries }: DocumentChange): void {
    if (this.size === 0) return
    for (const [places, entry] of this.#around(removedEntries)) {
      const at = places.findIndex((place) => place[0] === position && place[1] === entry)
      if (at >= 0) places.splice(at, 1)
    }
    let isListed = this.#texts.has(position)
    for (const [places, entry] of this.#around(addedEntries)) {
      places.push([position, entry])
      isListed = true
    }
    if (isListed && json !== undefined) this.#texts.set(position, json)
  }

  clear(): void {
    for (const known of [this.#places, this.#prefixLengths, this.#texts]) known.clear()
  }

  #rows(index: number, prefix: Buffer): IndexRow[] {
    const places = this.#places.get(`${index}:${toHex(prefix)}`) ?? []
    return places
      .sort(inIndexOrder)
      .map(([position, entry]) => [position, this.#texts.get(position) as string, entry])
  }

  /** Each known range in which one of the entries lies. */
  *#around(entries: readonly IndexEntry[]): Generator<[Place[], string]> {
    for (const { index, bytes } of entries) {
      const entry = toHex(bytes)
      for (const length of this.#prefixLengths) {
        const places = length <= entry.length && this.#places.get(`${index}:${entry.slice(0, length)}`)
        if (places) yield [places, entry]
      }
    }
  }
}
