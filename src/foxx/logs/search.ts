import { readFileSync } from 'node:fs'
import { badParameter } from '../../modules/arguments.js'

export const LEVEL_NUMBERS: Readonly<Record<string, number>> = {
  TRACE: -2,
  DEBUG: -1,
  INFO: 0,
  WARN: 1,
  ERROR: 2,
}

export interface StackFrame {
  functionName?: string
  fileName?: string
  lineNumber?: number
  columnNumber?: number
}

export interface LogEntry {
  mount: string
  /** Milliseconds since 1970. */
  time: number
  level: string
  levelNum: number
  message: string
  stack?: StackFrame[]
}

/** A level is a name or a number. */
export interface LogFilter {
  startTime?: number | undefined
  endTime?: number | undefined
  level?: string | number | undefined
  minLevel?: string | number | undefined
  /** A part of the message, in any case. */
  message?: string | undefined
  /** A part of a file's name in the entry's stack. */
  fileName?: string | undefined
  sort?: string | undefined
  offset?: number | undefined
  limit?: number | undefined
}

export const olderPartOf = (file: string): string => `${file}.1`

export function levelNumberOf(level: string | number, levels = LEVEL_NUMBERS): number {
  if (typeof level === 'number') return level
  const number = Object.hasOwn(levels, level) ? levels[level] : undefined
  if (number === undefined) throw badParameter(`unknown log level: ${level}`)
  return number
}

export function searchLog(file: string, filter: LogFilter): LogEntry[] {
  const {
    startTime = 0,
    endTime = Infinity,
    level,
    minLevel,
    fileName,
    offset = 0,
    limit = Infinity,
  } = filter
  const lowest = minLevel === undefined ? -Infinity : levelNumberOf(minLevel)
  const text = filter.message?.toLowerCase() ?? ''
  const found = [olderPartOf(file), file]
    .flatMap(readEntries)
    .filter(
      (entry) =>
        entry.time >= startTime &&
        entry.time <= endTime &&
        entry.levelNum >= lowest &&
        (level === undefined || level === entry.level || level === entry.levelNum) &&
        entry.message.toLowerCase().includes(text) &&
        (fileName === undefined || entry.stack?.some((frame) => frame.fileName?.includes(fileName))),
    )
  if (filter.sort?.toUpperCase() === 'DESC') found.reverse()
  return found.slice(offset, offset + limit)
}

function readEntries(file: string): LogEntry[] {
  let text: string
  try {
    text = readFileSync(file, 'utf8')
  } catch {
    return []
  }
  return text.split('\n').flatMap((line) => {
    try {
      return line === '' ? [] : [JSON.parse(line) as LogEntry]
    } catch {
      return [] // A crash or a full disk cut the line short.
    }
  })
}
