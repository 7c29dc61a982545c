import { arangoError } from '../../values/errors.js'
import type { Value, ValueObject } from '../../values/value.js'
import type { Program } from '../compiler/index.js'
import type { Execution } from '../prepared-query.js'
import type { Run } from './run.js'

/** One run of a compiled query. `describe` gives what `extra` has beyond warnings and statistics. */
export class ProgramExecution implements Execution {
  #steps: Generator<void, void> | undefined
  #seconds = 0

  constructor(
    program: Program,
    private readonly run: Run,
    private readonly describe?: (stats: ValueObject) => ValueObject,
  ) {
    this.#steps = program(run)
  }

  get warningCount(): number {
    return this.run.warnings.length
  }

  get peakMemoryUsage(): number {
    return this.run.peakMemory
  }

  hasMore(): boolean {
    this.#compute(1)
    return this.run.rows.length > 0
  }

  take(limit: number): Value[] {
    this.#compute(limit)
    const { run } = this
    run.output.release()
    return withinLimits(() => run.rows.splice(0, limit).map((row) => copyValue(run, row)))
  }

  extra(): ValueObject {
    const { run } = this
    const stats: ValueObject = {
      writesExecuted: run.writesExecuted,
      writesIgnored: run.writesIgnored,
      documentLookups: run.documentLookups,
      seeks: 0,
      scannedFull: run.scannedFull,
      scannedIndex: run.scannedIndex,
      searchParallelism: 1,
      cursorsCreated: 0,
      cursorsRearmed: 0,
      cacheHits: 0,
      cacheMisses: 0,
      filtered: run.filtered,
      httpRequests: 0,
      executionTime: this.#seconds,
      peakMemoryUsage: run.peakMemory,
      intermediateCommits: 0,
    }
    if (run.fullCount !== undefined) stats.fullCount = Math.max(run.fullCount, run.emitted)
    return { warnings: [...run.warnings], stats, ...this.describe?.(stats) }
  }

  #compute(wanted: number): void {
    const steps = this.#steps
    if (!steps || this.run.rows.length >= wanted) return
    const start = performance.now()
    this.run.wanted = wanted
    this.run.checkpoint()
    if (withinLimits(() => steps.next()).done) this.#steps = undefined
    this.run.profiler?.enter(undefined)
    this.#seconds += (performance.now() - start) / 1000
  }
}

/** Turns the limits of JavaScript itself, on the stack and on the size of strings and maps, into AQL's errors. */
export function withinLimits<T>(action: () => T): T {
  try {
    return action()
  } catch (cause) {
    if (cause instanceof SyntaxError && /too many/i.test(cause.message)) throw tooDeep(cause)
    if (!(cause instanceof RangeError)) throw cause
    if (cause.message.includes('call stack')) throw tooDeep(cause)
    throw arangoError('RESOURCE_LIMIT', `AQL: a value is too large: ${cause.message}`, { cause })
  }
}

const tooDeep = (cause: Error): Error =>
  arangoError('QUERY_TOO_MUCH_NESTING', 'AQL: too much nesting or too many objects', { cause })

/** A row may share parts with cached documents, bind values, the plan and other rows. Its copy does not. */
export function copyValue(run: Run, value: Value): Value {
  if (typeof value !== 'object' || value === null) return value === 0 ? 0 : value
  if (Array.isArray(value)) {
    run.spend(1 + (value.length >> 2))
    return value.map((item) => copyValue(run, item))
  }
  run.spend(1)
  const object = { ...value }
  for (const name of Object.keys(object)) {
    const inner = object[name] as Value
    // The spread has made even `__proto__` an own attribute, so it is safe to assign.
    if (inner === 0 || (typeof inner === 'object' && inner !== null)) object[name] = copyValue(run, inner)
  }
  return object
}
