import type { Execution } from '../../aql/prepared-query.js'
import type { QueryCursor } from '../../backend/queries.js'
import type { Value, ValueObject } from '../../values/value.js'
import type { TrackedQuery } from '../monitor/index.js'
import type { OpenSource } from './context.js'

/** The rows of a query that has ended. */
export class FinishedCursor implements QueryCursor {
  readonly count: number
  #position = 0

  constructor(
    private rows: Value[],
    readonly extra: () => ValueObject,
    readonly cached: boolean,
    readonly planCacheKey: string | undefined,
  ) {
    this.count = rows.length
  }

  hasMore(): boolean {
    return this.#position < this.rows.length
  }

  take(limit: number): Value[] {
    return this.rows.slice(this.#position, (this.#position += limit))
  }

  dispose(): void {
    this.rows = []
  }
}

/** Computes rows as they are taken. It holds its snapshot until the last row, an error or `dispose`. */
export class StreamingCursor implements QueryCursor {
  readonly count = undefined
  readonly cached = false
  #isOpen = true

  constructor(
    private readonly execution: Execution,
    private readonly snapshot: OpenSource,
    private readonly tracked: TrackedQuery,
    readonly planCacheKey: string | undefined,
  ) {}

  hasMore(): boolean {
    this.take(0)
    return this.#isOpen
  }

  take(limit: number): Value[] {
    if (!this.#isOpen) return []
    try {
      const rows = this.execution.take(limit)
      const hasMore = this.execution.hasMore()
      reportProgress(this.tracked, this.execution, false)
      if (!hasMore) this.#close()
      return rows
    } catch (error) {
      this.#close(error)
      throw error
    }
  }

  extra(): ValueObject {
    return this.execution.extra()
  }

  dispose(): void {
    this.#close()
  }

  #close(error?: unknown): void {
    if (!this.#isOpen) return
    this.#isOpen = false
    this.tracked.finish(error)
    this.snapshot.close()
  }
}

export function reportProgress(
  tracked: TrackedQuery,
  execution: Execution,
  modificationQuery: boolean,
): void {
  tracked.update({
    modificationQuery,
    warnings: execution.warningCount,
    peakMemoryUsage: execution.peakMemoryUsage,
  })
}
