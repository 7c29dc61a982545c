import { ArangoError, errorNumOf } from '../../values/errors.js'
import { timestamp } from '../../values/time.js'
import type { ValueObject } from '../../values/value.js'
import type { Progress, QueryFacts, RunningQueries, RunningQuery } from './running-queries.js'
import type { TrackingSettings } from './settings.js'
import type { SharedRecords } from './shared-records.js'

export interface TrackerParts {
  readonly running: RunningQueries
  readonly slow: SharedRecords<ValueObject>
  /** The database's group among the slow queries. */
  readonly group: number
}

const NO_PROGRESS: Progress = { modificationQuery: false, warnings: 0, peakMemoryUsage: 0 }

/** One query from its start to its end: listed while it runs, and afterwards if it was slow. */
export class TrackedQuery {
  readonly #id: number
  #slot: number | undefined
  #progress = NO_PROGRESS

  constructor(
    private readonly parts: TrackerParts,
    private readonly settings: TrackingSettings,
    private readonly facts: QueryFacts,
  ) {
    this.#id = parts.running.newId()
    this.#slot = settings.enabled ? parts.running.add(this.#id, facts) : undefined
  }

  readonly isKilled = (): boolean =>
    this.#slot !== undefined && this.parts.running.isKilled(this.#slot, this.#id)

  update(progress: Progress): void {
    this.#progress = progress
    if (this.#slot !== undefined) this.parts.running.update(this.#slot, progress)
  }

  /** Takes what was thrown if the query failed. Only the first call counts. */
  finish(error?: unknown): void {
    if (this.#slot === undefined) return
    const { settings, facts, parts } = this
    const isKilled = this.isKilled()
    parts.running.remove(this.#slot)
    this.#slot = undefined

    const threshold = facts.stream ? settings.slowStreamingQueryThreshold : settings.slowQueryThreshold
    if (!settings.trackSlowQueries || Date.now() - facts.startedAt < threshold * 1000) return
    const entry = describeQuery({ ...facts, ...this.#progress, id: this.#id, isKilled }, 'finished')
    parts.slow.put(
      parts.group,
      this.#id,
      { ...entry, exitCode: exitCodeOf(error) },
      { records: settings.maxSlowQueries },
    )
  }
}

function exitCodeOf(error: unknown): number {
  if (error === undefined) return 0
  return error instanceof ArangoError ? error.errorNum : errorNumOf('INTERNAL')
}

export function describeQuery(
  { id, startedAt, isKilled, ...facts }: RunningQuery,
  state: string,
): ValueObject {
  return {
    id: String(id),
    ...facts,
    started: timestamp(startedAt),
    runTime: (Date.now() - startedAt) / 1000,
    state: isKilled ? 'killed' : state,
  }
}
