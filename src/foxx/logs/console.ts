import { AssertionError } from 'node:assert'
import { format } from 'node:util'
import { requireBundled } from '../../modules/bundled.js'
import { createConsole, formatValue } from '../../modules/console.js'
import {
  LEVEL_NUMBERS,
  levelNumberOf,
  searchLog,
  type LogEntry,
  type LogFilter,
  type StackFrame,
} from './search.js'
import type { ServiceLog } from './service-log.js'

const DEFAULT_MAX_AGE_MS = 2 * 60 * 60 * 1000
const DEFAULT_CUSTOM_LEVEL = 999

type Print = (...values: unknown[]) => void

/** A service may assign `level` to change what a method logs at. */
type Method = Print & { level: string }

/** The `console` of a service's files: Node's, with Foxx's levels, tracing and search. */
export function createServiceConsole(log: ServiceLog): object {
  const levels = { ...LEVEL_NUMBERS }
  const timers = new Map<unknown, number>()
  let lowestLevel = -Infinity
  let isTracing = false
  let assertThrows = false
  let caller: Method | undefined

  function write(defaultLevel: string, message: string): void {
    const level = caller?.level ?? defaultLevel.toUpperCase()
    const levelNum = levels[level] ?? DEFAULT_CUSTOM_LEVEL
    if (levelNum < lowestLevel) return
    log.add({ level, levelNum, message, ...(isTracing && { stack: stackBelow(caller ?? write) }) })
  }

  const base = createConsole(write) as Record<'log' | 'dir', Print>
  const { log: print, dir } = base

  function at(level: string, body: Print = print): Method {
    const method = (...values: unknown[]): void => {
      caller = leveled
      try {
        body(...values)
      } finally {
        caller = undefined
      }
    }
    const leveled: Method = Object.assign(method, { level })
    return leveled
  }

  const time = at('INFO', (label = 'default') => void timers.set(label, performance.now()))

  return Object.assign(base, {
    log: at('INFO'),
    debug: at('DEBUG'),
    info: at('INFO'),
    warn: at('WARN'),
    error: at('ERROR'),
    dir: at('INFO', dir),
    trace: at('TRACE', (...values) => {
      const error = Object.assign(new Error(format(...values)), { name: 'Trace' })
      Error.captureStackTrace(error, caller)
      print('%s', error.stack)
    }),
    assert: at('ERROR', (condition, ...values) => {
      if (condition) return
      const error = new AssertionError({
        message: format(...values) || 'assertion failed',
        stackStartFn: caller,
      })
      print('%s', error.stack)
      if (assertThrows) throw error
    }),
    time,
    timeEnd(label: unknown = 'default'): void {
      const start = timers.get(label)
      if (start === undefined) throw new Error(`No such label: ${formatValue(label)}`)
      timers.delete(label)
      at(time.level)('%s: %dms', label, Math.round(performance.now() - start))
    },
    custom(name: string, value = DEFAULT_CUSTOM_LEVEL): Method {
      levels[name] = value
      return at(name)
    },
    setLogLevel: (level: string | number) => (lowestLevel = levelNumberOf(level, levels)),
    setTracing: (trace: unknown) => (isTracing = Boolean(trace)),
    setAssertThrows: (throws: unknown) => (assertThrows = Boolean(throws)),
    logs: createLogSearch(log.file, levels),
  })
}

function stackBelow(entry: Print | ((level: string, message: string) => void)): StackFrame[] {
  const error = new Error()
  Error.captureStackTrace(error, entry)
  const parser = requireBundled('error-stack-parser') as { parse(error: Error): StackFrame[] }
  return parser.parse(error).map(({ functionName, fileName, lineNumber, columnNumber }) => ({
    functionName,
    fileName,
    lineNumber,
    columnNumber,
  }))
}

function createLogSearch(file: string, levels: Record<string, number>): object {
  const search = ({ minLevel, ...filter }: LogFilter = {}): LogEntry[] =>
    searchLog(file, {
      ...filter,
      startTime: filter.startTime ?? Date.now() - logs.defaultMaxAge,
      minLevel: minLevel === undefined ? undefined : levelNumberOf(minLevel, levels),
    })
  const logs = {
    defaultMaxAge: DEFAULT_MAX_AGE_MS,
    list: search,
    searchByMessage: (message: string, filter?: LogFilter) => search({ ...filter, message }),
    searchByFileName: (fileName: string, filter?: LogFilter) => search({ ...filter, fileName }),
  }
  return logs
}
