import { randomUUID } from 'node:crypto'
import { arangoError, messageOf } from './errors.js'
import { setAttribute, type Value } from './value.js'

const MAX_JSON_DEPTH = 200

const LONG_DIGITS = 16
const POINT = 0x2e
/** A string, or an integer of 16 digits or more that is a whole number token. */
const STRING_OR_LONG_INTEGER = /"[^"\\]*(?:\\.[^"\\]*)*"|(?<![\d.eE+-])-?[1-9]\d{15,}(?![\d.eE])/g
/** An exponent or a run of digits that may pass the largest double. */
const MAY_OVERFLOW = /\d[eE]\+?\d{2}|\d{200}/

/** Stands for a long integer inside a string while JSON's own parser or writer runs. No input can guess it. */
const INTEGER_MARK = `integer:${randomUUID()}:`
const MARKED_INTEGER = new RegExp(`"${INTEGER_MARK}(-?\\d+)"`, 'g')

const tooDeep = (): Error =>
  arangoError('BAD_PARAMETER', `the value is circular or nested deeper than ${MAX_JSON_DEPTH} levels`)

function isTooDeep(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return false
  if (depth >= MAX_JSON_DEPTH) return true
  if (Array.isArray(value)) return value.some((element) => isTooDeep(element, depth + 1))
  for (const name in value) if (isTooDeep((value as Record<string, unknown>)[name], depth + 1)) return true
  return false
}

export function assertNotTooDeep(value: Value): void {
  if (isTooDeep(value, 0)) throw tooDeep()
}

function refuseInfinity(_name: string, value: unknown): unknown {
  if (typeof value === 'number' && !Number.isFinite(value)) throw new RangeError('a number is too large')
  return value
}

/** Parses JSON from outside. Throws HTTP_CORRUPTED_JSON, also for a number that no double can hold. */
export function parseJson(text: string): Value {
  try {
    const value = JSON.parse(text) as Value
    if (text.length > 2 * MAX_JSON_DEPTH) assertNotTooDeep(value)
    if (MAY_OVERFLOW.test(text)) JSON.parse(text, refuseInfinity)
    return value
  } catch (cause) {
    throw arangoError('HTTP_CORRUPTED_JSON', `invalid JSON: ${messageOf(cause)}`, { cause })
  }
}

const isDigit = (code: number): boolean => code >= 0x30 && code <= 0x39

/** Whether 16 digits stand in a row, other than as a fraction. Every 16th character is enough to find them. */
export function mayHoldLongInteger(text: string): boolean {
  for (let end = LONG_DIGITS - 1; end < text.length; end += LONG_DIGITS) {
    if (!isDigit(text.charCodeAt(end))) continue
    let start = end
    while (start > 0 && isDigit(text.charCodeAt(start - 1))) start--
    while (end < text.length && isDigit(text.charCodeAt(end))) end++
    if (end - start >= LONG_DIGITS && (start === 0 || text.charCodeAt(start - 1) !== POINT)) return true
  }
  return false
}

/** Like `parseJson`, but an integer beyond 2^53 becomes a bigint. */
export function parseExactJson(text: string): unknown {
  const rounded = parseJson(text)
  if (!mayHoldLongInteger(text)) return rounded
  const marked = text.replace(STRING_OR_LONG_INTEGER, (token) =>
    token.startsWith('"') || Number.isSafeInteger(Number(token)) ? token : `"${INTEGER_MARK}${token}"`,
  )
  if (marked.length === text.length) return rounded
  return JSON.parse(marked, (_name, value: unknown) =>
    typeof value === 'string' && value.startsWith(INTEGER_MARK)
      ? BigInt(value.slice(INTEGER_MARK.length))
      : value,
  )
}

const markInteger = (_name: string, value: unknown): unknown =>
  typeof value === 'bigint' ? INTEGER_MARK + String(value) : value

/** Like `JSON.stringify`, but a bigint is written digit for digit and undefined as null. */
export function stringifyJson(value: unknown): string {
  try {
    return JSON.stringify(value) ?? 'null'
  } catch {
    // The rare value with a bigint takes the slow way; any other fault is met again there.
    try {
      return JSON.stringify(value, markInteger).replace(MARKED_INTEGER, '$1')
    } catch (cause) {
      throw arangoError('BAD_PARAMETER', `the value cannot be written as JSON: ${messageOf(cause)}`, {
        cause,
      })
    }
  }
}

function convert(input: unknown, depth: number, isExact: boolean): Value | undefined {
  const value = hasToJson(input) ? input.toJSON() : input
  switch (typeof value) {
    case 'string':
    case 'boolean':
      return value
    case 'number':
      return Number.isFinite(value) ? value : null
    case 'bigint':
      return isExact && isLongInteger(value)
        ? (value as unknown as number)
        : convert(Number(value), depth, false)
    case 'object':
      return value === null ? null : convertObject(value, depth, isExact)
    default:
      return undefined
  }
}

const isLongInteger = (value: bigint): boolean =>
  Number.isFinite(Number(value)) && !Number.isSafeInteger(Number(value))

function convertObject(value: object, depth: number, isExact: boolean): Value | undefined {
  if (depth >= MAX_JSON_DEPTH) throw tooDeep()
  if (Array.isArray(value)) {
    const elements: Value[] = []
    for (const element of value) elements.push(convert(element, depth + 1, isExact) ?? null)
    return elements
  }
  if (value instanceof String || value instanceof Number || value instanceof Boolean) {
    return convert(value.valueOf(), depth, isExact)
  }
  const copy: Record<string, Value> = {}
  for (const name of Object.keys(value)) {
    const inner = convert((value as Record<string, unknown>)[name], depth + 1, isExact)
    if (inner !== undefined) setAttribute(copy, name, inner)
  }
  return copy
}

const hasToJson = (value: unknown): value is { toJSON(): unknown } =>
  typeof value === 'object' && value !== null && typeof (value as { toJSON?: unknown }).toJSON === 'function'

/** A deep copy of any JavaScript value, as a trip through JSON would make it. A bigint is rounded. */
export const toValue = (value: unknown): Value => convert(value, 0, false) ?? null

/** Like `toValue`, but an integer beyond 2^53 stays a bigint, in spite of the type. It is for storing. */
export const toExactValue = (value: unknown): Value => convert(value, 0, true) ?? null
