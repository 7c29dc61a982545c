import type { ErrorName } from '../../values/errors.js'
import type { Value } from '../../values/value.js'
import type { DataSource } from '../data-source.js'

/** What a function may ask of the query that calls it. */
export interface CallContext {
  /** Not available while constants are folded, so a function that uses it sets `readsData`. */
  readonly source: DataSource
  /** Records a warning and returns null. Throws under `failOnWarning`. */
  warn(error: ErrorName | number, message?: string): null
  /** Throws when the query was killed or ran out of time. Long loops call it. */
  checkpoint(): void
  /** Throws when a value of this size would pass the memory limit. Called before building a large one. */
  reserve(bytes: number): void
  /** Waits, but wakes to throw when the query is killed or runs out of time. */
  sleep(milliseconds: number): void
  /** Adds to `scannedIndex` or `scannedFull`. */
  countScanned(kind: 'index' | 'full', documents: number): void
}

export interface AqlFunction {
  /** In upper case. */
  readonly name: string
  readonly minArguments: number
  readonly maxArguments: number
  /** Whether equal arguments always give an equal result, with no effect besides warnings. */
  readonly deterministic: boolean
  readonly readsData: boolean
  /** The positions at which a bare collection name is passed as a string, not as its documents. */
  readonly collectionArguments: readonly number[]
  /** The number of arguments has been checked. They must not be changed. */
  call(context: CallContext, args: readonly Value[]): Value
}
