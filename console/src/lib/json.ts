export type Json = null | boolean | number | string | Json[] | JsonObject
export type JsonObject = { [name: string]: Json }

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

/** `constructor` and `__proto__` are ordinary attribute names. */
export const attributeOf = <T>(object: Record<string, T>, name: string): T | undefined =>
  Object.hasOwn(object, name) ? object[name] : undefined

export const without = <T>(object: Record<string, T>, ...names: string[]): Record<string, T> =>
  Object.fromEntries(Object.entries(object).filter(([name]) => !names.includes(name)))

export const pretty = (value: unknown): string => JSON.stringify(value, null, 2) ?? ''

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error))

/** `subject` names the text in the error. */
export function parseJson(text: string, subject: string): Json {
  try {
    return JSON.parse(text) as Json
  } catch (cause) {
    throw new Error(`${subject} is not valid JSON: ${messageOf(cause)}`, { cause })
  }
}

export function parseObject(text: string, subject: string): JsonObject {
  const value = parseJson(text, subject)
  if (!isObject(value)) throw new Error(`${subject} must be a JSON object.`)
  return value
}

/** What someone typed into a one-line field: JSON if it is that, and otherwise a string. */
export function looseValue(text: string): Json {
  try {
    return JSON.parse(text) as Json
  } catch {
    return text
  }
}

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g

/** Indents a JSON object and leaves some attributes out. Integers beyond 2^53 keep every digit. */
export function reformatObject(text: string, omitted: string[]): string {
  const mark = `number:${Math.random().toString(36).slice(2)}:`
  const marked = text.replace(STRING_OR_NUMBER, (token) =>
    token.startsWith('"') ? token : `"${mark}${token}"`,
  )
  const kept = without(JSON.parse(marked) as JsonObject, ...omitted)
  return pretty(kept).replace(new RegExp(`"${mark}([^"]+)"`, 'g'), '$1')
}
