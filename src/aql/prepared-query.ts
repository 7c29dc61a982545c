import type { QueryOptions } from '../backend/queries.js'
import type { Value, ValueObject } from '../values/value.js'
import type { DataSource } from './data-source.js'

/** A planned and compiled query. It holds no data, so it may run many times, and at the same time. */
export interface PreparedQuery {
  /** The collections that the text names and only reads. `DOCUMENT()` and traversals may open others. */
  readonly reads: readonly string[]
  readonly writes: readonly string[]
  /** Whether it may open collections that `reads` does not list. */
  readonly readsUnlisted: boolean
  /** Whether equal data and bind values always give equal rows. */
  readonly deterministic: boolean
  /** The bind values that the plan was built on, such as collection names. */
  readonly pinnedBindVars: ValueObject
  /** Whether the plan holds for these bind values too. One text may need several plans. */
  fits(bindVars: ValueObject): boolean
  /** Nothing is read or written before the first `take` or `hasMore`. The bind values must fit. */
  execute(source: DataSource, run: RunSettings): Execution
}

export interface RunSettings {
  readonly bindVars: ValueObject
  readonly options: QueryOptions
  /** Polled while the query computes and sleeps. */
  readonly isKilled?: (() => boolean) | undefined
}

/** After an error was thrown, the caller rolls back. An execution that is dropped needs no clean-up. */
export interface Execution {
  /** Computes one row ahead, if need be. */
  hasMore(): boolean
  /** Computes the next rows, at most `limit`; `Infinity` runs the query to its end. The caller may change them. */
  take(limit: number): Value[]
  /** `warnings` and `stats`, and `profile` and `plan` if asked for. */
  extra(): ValueObject
  readonly warningCount: number
  readonly peakMemoryUsage: number
}

/** The expression of a computed value, `RETURN ...`, whose only bind parameter is `@doc`. */
export interface ComputedExpression {
  /** With `failOnWarning`, a warning is thrown. */
  evaluate(document: ValueObject, failOnWarning: boolean): Value
}
