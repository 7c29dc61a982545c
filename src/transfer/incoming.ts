import type { Collection } from '../backend/collection.js'
import type { ValueObject } from '../values/value.js'
import type { Attributes } from './input/entry.js'
import type { Progress } from './reporter.js'
import type { Structure } from '../backend/structure.js'

/** `place` says where it comes from, for messages. */
export type Change = { place: string; size: number } & (
  { document: Attributes } | { removal: string } | { fault: string }
)

export type Changes = AsyncIterable<Change> | Iterable<Change>

/** A collection of a dump or of another server, ready to be copied. */
export interface IncomingCollection {
  readonly name: string
  readonly structure: Structure
  /** In the unit that its progress counts in. */
  readonly size: number
  /** Whether `present` is an earlier copy of it, which needs only what is missing. */
  isCopiedIn(present: Collection): boolean
  /** Throws for a fault that can be known before anything is dropped. */
  verify(present: Collection | undefined): Promise<void> | void
  /** With `copy`, only what that one lacks. */
  changes(progress: Progress, copy: Collection | undefined): Changes
}

export interface IncomingDatabase {
  /** Its name on the target. */
  readonly name: string
  /** Cluster options, such as `sharding`. */
  readonly options: ValueObject
  readonly collections: readonly IncomingCollection[]
  readonly views: readonly string[]
}

export const databaseOptionsOf = ({ id, name, path, isSystem, ...options }: ValueObject): ValueObject =>
  options
