import { Console } from 'node:console'
import { Writable } from 'node:stream'
import { formatWithOptions, inspect, type InspectOptions } from 'node:util'
import { notImplemented } from '../values/errors.js'
import type { Log, LogLevel } from './host.js'

type Print = (...values: unknown[]) => void

const INSPECT_OPTIONS: InspectOptions = { depth: 6 }

export const formatValue = (value: unknown): string => inspect(value, INSPECT_OPTIONS)

const format = (values: unknown[]): string => formatWithOptions(INSPECT_OPTIONS, ...values)

export const createPrint =
  (log: Log): Print =>
  (...values) =>
    log('info', format(values))

/** Node's console, with ArangoDB's additions, that writes each message to `log` at its level. */
export function createConsole(log: Log): object {
  let level: LogLevel = 'info'
  const sink = new Writable({
    decodeStrings: false,
    write(text: string, _encoding, done): void {
      done()
      log(level, text.replace(/\n$/, ''))
    },
  })
  const base = new Console({
    stdout: sink,
    ignoreErrors: false,
    colorMode: false,
    inspectOptions: { ...INSPECT_OPTIONS }, // Node writes to it.
  })
  const write = base.log.bind(base)

  const at =
    (messageLevel: LogLevel): Print =>
    (...values) => {
      level = messageLevel
      try {
        write(...values)
      } finally {
        level = 'info'
      }
    }
  const linesAt =
    (messageLevel: LogLevel): Print =>
    (...values) =>
      format(values)
        .split('\n')
        .forEach((line) => at(messageLevel)(line))
  const stackAt =
    (messageLevel: LogLevel) =>
    (error: unknown, message?: string): void =>
      at(messageLevel)('%s', [message, formatValue(error)].filter(Boolean).join('\n'))

  const leveled = (['debug', 'info', 'warn', 'error'] as const).flatMap((name) => [
    [name, at(name)],
    [`${name}Lines`, linesAt(name)],
    [`${name}Stack`, stackAt(name)],
  ])
  return Object.assign(base, Object.fromEntries(leveled) as object, {
    Console,
    logLines: linesAt('info'),
    assert(condition: unknown, ...values: unknown[]): void {
      if (condition) return
      const message = values.length > 0 ? format(values) : 'assertion failed'
      at('error')('%s', message)
      throw Object.assign(new Error(message), { name: 'AssertionError' })
    },
    getline(): never {
      throw notImplemented('console.getline')
    },
  })
}
