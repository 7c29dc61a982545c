import { documentPages } from '../../store/pages.js'
import type { StoreReader } from '../../store/store.js'
import type { Document } from '../../values/value.js'

const SCANS_BEFORE_KEEPING = 2
const MAX_CHARACTERS = 8 * 1024 * 1024

/** An inner loop scans its collection again and again. A small one that does not change is then read once. */
export class RepeatedScan {
  #scans = 0
  #documents: Document[] | undefined

  constructor(
    private readonly store: StoreReader,
    private readonly collection: number,
  ) {}

  /** Counts one more scan, and gives all documents if they are kept. */
  next(): Document[] | undefined {
    if (this.#scans++ === SCANS_BEFORE_KEEPING) this.#documents = this.#readAll()
    return this.#documents
  }

  #readAll(): Document[] | undefined {
    const documents: Document[] = []
    let characters = 0
    for (const rows of documentPages(this.store, this.collection)) {
      for (const [, json] of rows) {
        characters += json.length
        if (characters > MAX_CHARACTERS) return undefined
        documents.push(JSON.parse(json) as Document)
      }
    }
    return documents
  }
}
