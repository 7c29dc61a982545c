import type { Value } from '../../values/value.js'
import type { CallContext } from './define.js'

export const BYTES_PER_ELEMENT = 16

/** Joins arrays, within the query's memory limit. */
export function concatenate(arrays: readonly Value[][], context: CallContext): Value[] {
  context.reserve(arrays.reduce((count, values) => count + values.length, 0) * BYTES_PER_ELEMENT)
  const all: Value[] = []
  for (const values of arrays) for (const value of values) all.push(value)
  return all
}

/** Joins texts, within the query's memory limit. */
export function joinTexts(texts: readonly string[], separator: string, context: CallContext): string {
  context.reserve(texts.reduce((length, text) => length + text.length + separator.length, 0))
  return texts.join(separator)
}
