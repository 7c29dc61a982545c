import type { ByteRange, StoreReader } from '../../store/store.js'
import type { Document } from '../../values/value.js'

const MAX_ROWS_PER_READ = 5000
const MAX_KEPT = 20_000

const nameOf = (index: number, { start, end }: ByteRange): string =>
  `${index}:${start.length}:${start.toString('latin1')}${end.toString('latin1')}`

/** The documents of index ranges that a query has read ahead, from data that does not change. */
export class RangeCache {
  readonly #ranges = new Map<string, Document[]>()
  #size = 0

  constructor(
    private readonly store: StoreReader,
    private readonly collection: number,
  ) {}

  /** Undefined unless all of the ranges are known. */
  find(index: number, ranges: readonly ByteRange[]): Document[][] | undefined {
    const found = ranges.map((range) => this.#ranges.get(nameOf(index, range)))
    return found.every((documents) => documents !== undefined) ? found : undefined
  }

  /** Reads as many of the unknown ranges as fit into one page, and returns their documents. */
  load(index: number, ranges: readonly ByteRange[]): Document[] {
    const named = new Map(ranges.map((range) => [nameOf(index, range), range]))
    if (this.#size > MAX_KEPT && [...named.keys()].some((name) => !this.#ranges.has(name))) {
      this.#ranges.clear()
      this.#size = 0
    }
    const unknown = [...named].filter(([name]) => !this.#ranges.has(name))
    if (unknown.length === 0) return []
    const wanted = unknown.map(([, range]) => range)
    const found = this.store.scanIndex(this.collection, index, wanted, {
      limit: MAX_ROWS_PER_READ,
      reverse: false,
    })
    // A full page may end in the middle of its last range.
    if (found.flat().length === MAX_ROWS_PER_READ) found.pop()
    return unknown.slice(0, found.length).flatMap(([name], at) => {
      const documents = found[at]?.map(([, json]) => JSON.parse(json) as Document) ?? []
      this.#ranges.set(name, documents)
      this.#size += 1 + documents.length
      return documents
    })
  }
}
