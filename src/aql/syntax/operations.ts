import { parsePattern, variablesOfPattern } from './clauses.js'
import { parseExpression } from './expressions.js'
import { parseCollect, parseWindow } from './grouping.js'
import { didYouMean } from './located-error.js'
import { parseFor } from './loops.js'
import type { Reader } from './reader.js'
import type { Expression, Limit, Operation, Span } from './tree.js'
import { parseUpsert, parseWrite } from './writes.js'

const WRITES = ['INSERT', 'UPDATE', 'REPLACE', 'REMOVE', 'UPSERT']
const OPERATIONS = ['FOR', 'LET', 'FILTER', 'SORT', 'LIMIT', 'COLLECT', 'WINDOW', 'RETURN', ...WRITES]

export const startsOperation = (reader: Reader, ahead = 0): boolean =>
  OPERATIONS.includes(reader.fixedText(ahead))

/** The operations of a query or subquery. The last is RETURN or a write. */
export function parseOperations(reader: Reader): Operation[] {
  return reader.scopes.within('query', () => {
    const operations: Operation[] = []
    for (;;) {
      const keyword = reader.fixedText()
      for (const operation of parseOperation(reader)) operations.push(operation)
      if (keyword === 'RETURN') return operations
      if (WRITES.includes(keyword) && !startsOperation(reader)) return operations
    }
  })
}

export function parseLimit(reader: Reader): Limit {
  const first = parseExpression(reader)
  return reader.accept(',')
    ? { offset: first, count: parseExpression(reader) }
    : { offset: undefined, count: first }
}

function parseOperation(reader: Reader): Operation[] {
  if (!startsOperation(reader)) {
    const advice = reader.seesName() ? didYouMean(reader.peek().text.toUpperCase(), OPERATIONS) : ''
    throw reader.unexpected(`RETURN or another operation${advice}`)
  }
  const first = reader.next()
  switch (first.text) {
    case 'FOR':
      return [parseFor(reader, first)]
    case 'LET':
      return reader.commaSeparated(() => parseLet(reader))
    case 'FILTER':
      return [{ kind: 'filter', condition: parseExpression(reader), ...reader.spanFrom(first) }]
    case 'SORT':
      return [parseSort(reader, first)]
    case 'LIMIT':
      return [{ kind: 'limit', ...parseLimit(reader), ...reader.spanFrom(first) }]
    case 'COLLECT':
      return [parseCollect(reader, first)]
    case 'WINDOW':
      return [parseWindow(reader, first)]
    case 'RETURN':
      return [parseReturn(reader, first)]
    case 'UPSERT':
      return [parseUpsert(reader, first)]
    default:
      return [parseWrite(reader, first)]
  }
}

function parseLet(reader: Reader): Operation {
  const first = reader.peek()
  const target = parsePattern(reader)
  reader.expect('=')
  const value = parseExpression(reader)
  reader.reveal(variablesOfPattern(target), first)
  return { kind: 'let', target, value, ...reader.spanFrom(first) }
}

function parseSort(reader: Reader, first: Span): Operation {
  const keys = reader.commaSeparated(() => ({
    value: parseExpression(reader),
    direction: parseSortOrder(reader),
  }))
  return { kind: 'sort', keys, ...reader.spanFrom(first) }
}

function parseSortOrder(reader: Reader): 'ASC' | 'DESC' | Expression {
  if (reader.accept('DESC')) return 'DESC'
  const { kind } = reader.peek()
  if (kind === 'parameter' || kind === 'string' || reader.sees('TRUE') || reader.sees('FALSE')) {
    return parseExpression(reader)
  }
  reader.accept('ASC')
  return 'ASC'
}

function parseReturn(reader: Reader, first: Span): Operation {
  if (reader.sees('DISTINCT') && !reader.scopes.isInLoop && !reader.scopes.isInSubquery) {
    throw reader.error('QUERY_PARSE', 'syntax error, RETURN DISTINCT needs a FOR loop before it')
  }
  const distinct = reader.accept('DISTINCT')
  return { kind: 'return', distinct, value: parseExpression(reader), ...reader.spanFrom(first) }
}
