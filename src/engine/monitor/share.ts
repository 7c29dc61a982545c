import type { ValueObject } from '../../values/value.js'
import type { PlanHead } from './plan-list.js'
import type { ResultHead } from './result-cache.js'
import { createRunningMemory, RunningQueries, type RunningMemory } from './running-queries.js'
import { createRecordsMemory, SharedRecords, type RecordsMemory } from './shared-records.js'

/** The memory that all threads of one engine share. It can be sent to a worker. */
export interface MonitorShare {
  readonly running: RunningMemory
  readonly settings: RecordsMemory
  readonly slow: RecordsMemory
  readonly results: RecordsMemory
  readonly plans: RecordsMemory
  readonly planClearings: SharedArrayBuffer
}

const MEBIBYTE = 1024 * 1024

/** The system gives these buffers real memory only as they are written. */
export const createMonitorShare = (): MonitorShare => ({
  running: createRunningMemory(),
  settings: createRecordsMemory(4096, 2 * MEBIBYTE),
  slow: createRecordsMemory(4096, 8 * MEBIBYTE),
  results: createRecordsMemory(4096, 64 * MEBIBYTE),
  plans: createRecordsMemory(4096, 8 * MEBIBYTE),
  planClearings: new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT),
})

/** One thread's access to the share. */
export class Monitor {
  readonly running: RunningQueries
  readonly settings: SharedRecords<ValueObject>
  readonly slow: SharedRecords<ValueObject>
  readonly results: SharedRecords<ResultHead>
  readonly plans: SharedRecords<PlanHead>
  readonly #planClearings: Int32Array

  constructor(share: MonitorShare, thread: number) {
    this.running = new RunningQueries(share.running, thread)
    this.settings = new SharedRecords(share.settings, thread)
    this.slow = new SharedRecords(share.slow, thread)
    this.results = new SharedRecords(share.results, thread)
    this.plans = new SharedRecords(share.plans, thread)
    this.#planClearings = new Int32Array(share.planClearings)
  }

  /** When this has changed, a thread drops the plans it holds. */
  get planClearings(): number {
    return Atomics.load(this.#planClearings, 0)
  }

  clearPlans(group: number): void {
    this.plans.clear(group)
    Atomics.add(this.#planClearings, 0, 1)
  }
}

/** Frees what a thread held when it died. */
export function releaseMonitorThread(share: MonitorShare, thread: number): void {
  const { running, settings, slow, results, plans } = new Monitor(share, thread)
  running.removeAllOfThread()
  for (const records of [settings, slow, results, plans]) records.releaseLockOfDeadThread()
}
