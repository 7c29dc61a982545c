import type { Collection, WriteOptions } from '../backend/collection.js'
import { ArangoError, isError } from '../values/errors.js'
import type { Attributes } from './input/entry.js'
import type { Reporter } from './reporter.js'

const BATCH_DOCUMENTS = 2000
const BATCH_BYTES = 4 * 1024 * 1024

export interface LoadCounts {
  created: number
  updated: number
  ignored: number
  refused: number
}

/** Writes documents in batches, and reports each one that is refused, in the order they were given. */
export class Loader {
  readonly counts: LoadCounts = { created: 0, updated: 0, ignored: 0, refused: 0 }
  #pending: { place: string; document?: Attributes; fault?: string }[] = []
  #bytes = 0

  constructor(
    private readonly collection: Collection,
    private readonly options: WriteOptions,
    private readonly reporter: Reporter,
  ) {}

  add(place: string, document: Attributes, size: number): void {
    this.#pending.push({ place, document })
    this.#bytes += size
    this.#flushIfFull()
  }

  refuse(place: string, fault: string): void {
    this.#pending.push({ place, fault })
    this.#flushIfFull()
  }

  flush(): void {
    const pending = this.#pending
    this.#pending = []
    this.#bytes = 0
    const documents = pending.flatMap(({ document }) => document ?? [])
    // An ignored document has the same outcome as a new one, so it is left to conflict and counted here.
    const ignores = this.options.overwriteMode === 'ignore'
    const options: WriteOptions = ignores ? { ...this.options, overwriteMode: 'conflict' } : this.options
    const outcomes = documents.length === 0 ? [] : this.collection.insert(documents, options)
    let next = 0
    for (const { place, fault } of pending) {
      const outcome = fault ?? outcomes[next++]
      if (ignores && isError(outcome, 'ARANGO_UNIQUE_CONSTRAINT_VIOLATED')) {
        this.counts.ignored++
      } else if (typeof outcome === 'string' || outcome instanceof ArangoError) {
        this.counts.refused++
        this.reporter.refusal(place, typeof outcome === 'string' ? outcome : outcome.message)
      } else {
        this.counts[outcome?._oldRev === undefined ? 'created' : 'updated']++
      }
    }
  }

  #flushIfFull(): void {
    if (this.#pending.length >= BATCH_DOCUMENTS || this.#bytes >= BATCH_BYTES) this.flush()
  }
}
