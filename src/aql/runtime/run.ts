import { getHeapStatistics } from 'node:v8'
import { resourceLimits } from 'node:worker_threads'
import type { QueryOptions, QueryWarning } from '../../backend/queries.js'
import { ArangoError, arangoError, errorNumOf, errorText, type ErrorName } from '../../values/errors.js'
import { blockFor } from '../../values/time.js'
import type { Value, ValueObject } from '../../values/value.js'
import type { DataSource } from '../data-source.js'
import type { CallContext } from '../functions/define.js'
import type { RunSettings } from '../prepared-query.js'
import type { Profiler } from './profiler.js'
import { Tally } from './tally.js'

export interface Warning {
  readonly code: ErrorName | number
  readonly message: string | undefined
}

/** V8's own figure includes the young generation, which is much of a small worker's heap and keeps nothing. */
const HEAP_LIMIT = Math.min(
  getHeapStatistics().heap_size_limit,
  (resourceLimits.maxOldGenerationSizeMb ?? Infinity) * 2 ** 20,
)
/** Whatever limit the query asks for, the thread must survive it. */
const MAX_MEMORY = Math.floor(HEAP_LIMIT * 0.5)
const MAX_HEAP_USE = HEAP_LIMIT * 0.8
const ROWS_BETWEEN_CHECKPOINTS = 256
const CHECKPOINTS_BETWEEN_HEAP_CHECKS = 64
const SLEEP_SLICE_MS = 10
const DEFAULT_MAX_WARNINGS = 10

const positive = (value: unknown): number => (typeof value === 'number' && value > 0 ? value : Infinity)

/** The state of one run of a query. The compiled code works on its fields directly. */
export class Run implements CallContext {
  readonly bindVars: ValueObject
  readonly warnings: QueryWarning[] = []
  /** The rows that are computed and not yet taken, and how many the caller waits for. */
  readonly rows: Value[] = []
  wanted = 0
  readonly output = new Tally(this)
  /** Counts down with each row, to the next checkpoint. */
  fuel = ROWS_BETWEEN_CHECKPOINTS
  /** What the compiled code keeps from one row to the next, by the number of the place that keeps it. */
  readonly caches: unknown[] = []
  profiler: Profiler | undefined

  scannedFull = 0
  scannedIndex = 0
  documentLookups = 0
  filtered = 0
  writesExecuted = 0
  writesIgnored = 0
  emitted = 0
  /** The rows that reached the last LIMIT. Undefined unless the caller asked. */
  fullCount: number | undefined
  peakMemory = 0

  readonly #source: DataSource | undefined
  readonly #options: QueryOptions
  readonly #isKilled: (() => boolean) | undefined
  readonly #deadline: number
  readonly #memoryLimit: number
  #memory = 0
  #checkpoints = 0

  constructor(source: DataSource | undefined, { bindVars, options, isKilled }: RunSettings) {
    this.bindVars = bindVars
    this.#source = source
    this.#options = options
    this.#isKilled = isKilled
    if (options.fullCount) this.fullCount = 0
    const seconds = positive(options.maxRuntime)
    this.#deadline = seconds === Infinity ? Infinity : performance.now() + seconds * 1000
    this.#memoryLimit = Math.min(positive(options.memoryLimit), MAX_MEMORY)
  }

  static withoutData(bindVars: ValueObject, options: QueryOptions = {}): Run {
    return new Run(undefined, { bindVars, options })
  }

  get source(): DataSource {
    if (!this.#source) throw arangoError('BAD_PARAMETER', 'this expression cannot read the database')
    return this.#source
  }

  /** Adds a row to the result, and tells whether the caller has enough. */
  emit(row: Value): boolean {
    this.output.add(row)
    this.emitted++
    return this.rows.push(row) >= this.wanted
  }

  warn(error: ErrorName | number, message?: string): null {
    const code = typeof error === 'number' ? error : errorNumOf(error)
    const text = message ?? (typeof error === 'number' ? '' : errorText(error))
    if (this.#options.failOnWarning) throw new ArangoError({ errorNum: code, errorMessage: `AQL: ${text}` })
    if (this.warnings.length < (this.#options.maxWarningCount ?? DEFAULT_MAX_WARNINGS))
      this.warnings.push({ code, message: text })
    return null
  }

  checkpoint(): void {
    this.fuel = ROWS_BETWEEN_CHECKPOINTS
    if (this.#isKilled?.()) throw arangoError('QUERY_KILLED')
    if (this.#deadline !== Infinity && performance.now() > this.#deadline) {
      throw arangoError(
        'QUERY_KILLED',
        `query killed: it ran longer than its maxRuntime of ${this.#options.maxRuntime} s`,
      )
    }
    // The count of memory is an estimate, so the heap itself has the last word.
    if (
      ++this.#checkpoints % CHECKPOINTS_BETWEEN_HEAP_CHECKS === 0 &&
      getHeapStatistics().used_heap_size > MAX_HEAP_USE
    ) {
      throw arangoError('RESOURCE_LIMIT', 'query would use more memory than the server has')
    }
  }

  /** Counts work towards the next checkpoint. */
  spend(rows: number): void {
    if ((this.fuel -= rows) < 0) this.checkpoint()
  }

  reserve(bytes: number): void {
    const total = this.#memory + bytes
    if (total > this.#memoryLimit) {
      throw arangoError(
        'RESOURCE_LIMIT',
        `query would use more memory than allowed (${this.#memoryLimit} bytes)`,
      )
    }
    if (total > this.peakMemory) this.peakMemory = total
  }

  /** Counts memory that stays in use. A negative amount gives it back. */
  hold(bytes: number): void {
    this.reserve(bytes)
    this.#memory += bytes
  }

  sleep(milliseconds: number): void {
    const end = performance.now() + milliseconds
    for (let left = milliseconds; left > 0; left = end - performance.now()) {
      blockFor(Math.min(left, SLEEP_SLICE_MS))
      this.checkpoint()
    }
  }

  countScanned(kind: 'index' | 'full', documents: number): void {
    if (kind === 'index') this.scannedIndex += documents
    else this.scannedFull += documents
  }

  countFiltered(rows: number): void {
    this.filtered += rows
  }
}
