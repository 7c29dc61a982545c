/** From the gravest to the finest. ArangoDB's API numbers them in this order, from 0. */
export const LOG_LEVELS = ['fatal', 'error', 'warning', 'info', 'debug', 'trace'] as const

export type LogLevel = (typeof LOG_LEVELS)[number]

export type Log = (level: LogLevel, topic: string, message: string) => void

export interface LogEntry {
  id: number
  /** Milliseconds since 1970. */
  time: number
  level: LogLevel
  topic: string
  message: string
}
