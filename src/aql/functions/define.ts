import { errorText, type ErrorName } from '../../values/errors.js'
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
  /** Other names for the same function. */
  readonly aliases: readonly string[]
  /** The parameters as the reference lists them. */
  readonly signature: string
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

/** Stands in for an argument or a result: the call warns and gives `result`. */
export class Warning {
  constructor(
    readonly error: ErrorName,
    readonly result: Value = null,
    /** Says more about the cause than the catalogue's text does. */
    readonly detail?: string,
  ) {}
}

export const INVALID_ARGUMENT = new Warning('QUERY_FUNCTION_ARGUMENT_TYPE_MISMATCH')

export const invalidArgument = (detail: string, result: Value = null): Warning =>
  new Warning('QUERY_FUNCTION_ARGUMENT_TYPE_MISMATCH', result, detail)

/** Checks or casts one argument. */
export interface Param<T> {
  readonly label: string
  readonly optional?: boolean
  /** Takes all remaining arguments, as one array, and needs at least this many. */
  readonly rest?: number
  readonly isCollection?: boolean
  read(value: Value): T | Warning
}

type Arguments<Params> = { [Position in keyof Params]: Params[Position] extends Param<infer T> ? T : never }

interface Facts {
  readonly aliases?: readonly string[]
  /** True unless given. */
  readonly deterministic?: boolean
  readonly readsData?: boolean
}

export const READS_DATA: Facts = { readsData: true }

export interface FunctionEntry extends Facts {
  readonly params: readonly Param<unknown>[]
  readonly run: (...args: never[]) => Value | Warning
}

/** One table entry. `run` gets an argument for each of `params`, then the context. */
export function fn<const Params extends readonly Param<unknown>[]>(
  params: Params,
  run: (...args: [...Arguments<Params>, CallContext]) => Value | Warning,
  facts: Facts = {},
): FunctionEntry {
  return { params, run: run as unknown as FunctionEntry['run'], ...facts }
}

export const defineFunctions = (table: Record<string, FunctionEntry>): AqlFunction[] =>
  Object.entries(table).map(([name, entry]) => defineFunction(name, entry))

function defineFunction(name: string, entry: FunctionEntry): AqlFunction {
  const { params, aliases = [], deterministic = true, readsData = false } = entry
  const run = entry.run as (...args: unknown[]) => Value | Warning
  return {
    name,
    aliases,
    signature: params.map((param) => param.label).join(', '),
    minArguments: params.reduce((count, param) => count + (param.rest ?? (param.optional ? 0 : 1)), 0),
    maxArguments: params.at(-1)?.rest === undefined ? params.length : Infinity,
    deterministic,
    readsData,
    collectionArguments: params.flatMap((param, position) => (param.isCollection ? [position] : [])),
    call(context, args) {
      const values: unknown[] = []
      for (const param of params) {
        const argument = param.rest === undefined ? args[values.length] : args.slice(values.length)
        const value = argument === undefined ? undefined : param.read(argument)
        if (value instanceof Warning) return report(value, name, context)
        values.push(value)
      }
      values.push(context)
      const result = run(...values)
      if (result instanceof Warning) return report(result, name, context)
      return typeof result === 'number' && !Number.isFinite(result) ? null : result
    },
  }
}

function report(warning: Warning, functionName: string, context: CallContext): Value {
  const text = errorText(warning.error, functionName)
  const named = text.includes(functionName) ? text : `in function '${functionName}()': ${text}`
  context.warn(warning.error, warning.detail === undefined ? named : `${named}: ${warning.detail}`)
  return warning.result
}
