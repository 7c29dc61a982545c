import { parseObject } from './operands.js'
import type { Reader } from './reader.js'
import type { CollectionReference, ObjectLiteral, Pattern, Variable } from './tree.js'

export const parseOptions = (reader: Reader): ObjectLiteral | undefined =>
  reader.accept('OPTIONS') ? parseObject(reader) : undefined

export function parseCollection(reader: Reader): CollectionReference {
  const { kind } = reader.peek()
  if (kind === 'parameter') return reader.parameter()
  const {
    text: name,
    start,
    end,
  } = kind === 'string' ? reader.next() : reader.expectName('a collection name')
  return { kind: 'collection', name, start, end }
}

/** A variable, or the array or object of variables into which a value is destructured. */
export function parsePattern(reader: Reader): Pattern {
  return reader.nested(() => {
    if (reader.accept('[')) {
      const items = reader.listUntil(']', () => (reader.sees(',') ? undefined : parsePattern(reader)))
      return { kind: 'array-pattern', items }
    }
    if (reader.accept('{')) {
      return { kind: 'object-pattern', entries: reader.listUntil('}', () => parsePatternEntry(reader)) }
    }
    return { kind: 'name', variable: reader.newVariable() }
  })
}

function parsePatternEntry(reader: Reader): { name: string; target: Pattern } {
  const { kind, text: name } = reader.peek()
  if (!reader.sees(':', 1)) return { name, target: { kind: 'name', variable: reader.newVariable() } }
  if (kind === 'string') reader.next()
  else reader.expectName('an attribute name')
  reader.expect(':')
  return { name, target: parsePattern(reader) }
}

export function variablesOfPattern(pattern: Pattern | undefined): Variable[] {
  if (!pattern) return []
  if (pattern.kind === 'name') return [pattern.variable]
  const parts = pattern.kind === 'array-pattern' ? pattern.items : pattern.entries.map(({ target }) => target)
  return parts.flatMap(variablesOfPattern)
}
