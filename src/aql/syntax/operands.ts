import { parseExpression, parseQuantifier } from './expressions.js'
import { parseLimit, parseOperations, startsOperation } from './operations.js'
import type { Reader } from './reader.js'
import type { Call, Expression, ObjectEntry, ObjectLiteral, Quantifier, Span, Variable } from './tree.js'

const CONSTANTS = new Map(Object.entries({ NULL: null, TRUE: true, FALSE: false }))
const KEYWORD_FUNCTIONS = new Set(['LIKE', 'SHORTEST_PATH'])
const MAX_RADIX_LITERAL = 0xffffffff

/** A value with the accessors that follow it. */
export function parseOperand(reader: Reader): Expression {
  const first = reader.peek()
  return parseAccessors(reader, parsePrimary(reader), first)
}

export function parseObject(reader: Reader): ObjectLiteral {
  const first = reader.peek()
  reader.expect('{')
  const entries = reader.listUntil('}', () => parseObjectEntry(reader))
  return { kind: 'object', entries, ...reader.spanFrom(first) }
}

function parsePrimary(reader: Reader): Expression {
  const token = reader.peek()
  const { start, end } = token
  if (token.kind === 'string') return { kind: 'literal', value: reader.next().text, start, end }
  if (token.kind === 'number') return { kind: 'literal', value: parseNumber(reader), start, end }
  if (token.kind === 'parameter') return reader.parameter()
  if (seesCall(reader)) return parseCall(reader)
  if (reader.seesName()) return parseName(reader)
  if (reader.sees('{')) return parseObject(reader)
  if (reader.accept('[')) {
    const items = reader.listUntil(']', () => parseExpression(reader))
    return { kind: 'array', items, ...reader.spanFrom(token) }
  }
  if (reader.accept('(')) {
    const inner = parseExpressionOrSubquery(reader)
    reader.expect(')')
    return inner
  }
  const value = CONSTANTS.get(reader.fixedText())
  if (value === undefined) throw reader.unexpected('an expression')
  reader.next()
  return { kind: 'literal', value, start, end }
}

function parseNumber(reader: Reader): number {
  const token = reader.next()
  const value = Number(token.text)
  if (/^0[xb]/i.test(token.text) && value > MAX_RADIX_LITERAL) {
    throw reader.error('QUERY_NUMBER_OUT_OF_RANGE', 'number out of range', token)
  }
  return value
}

/** A name that is no visible variable stands for a collection. */
function parseName(reader: Reader): Expression {
  const { text: name, start, end } = reader.next()
  const variable = reader.scopes.find(name)
  return variable ? { kind: 'variable', variable, start, end } : { kind: 'collection', name, start, end }
}

function seesCall(reader: Reader): boolean {
  if (reader.seesName()) return reader.sees('(', 1) || reader.sees('::', 1)
  return KEYWORD_FUNCTIONS.has(reader.fixedText()) && reader.sees('(', 1)
}

function parseCall(reader: Reader): Call {
  const first = reader.next()
  let name = first.text
  while (reader.accept('::')) {
    name += `::${reader.peek().kind === 'keyword' ? reader.next().text : reader.expectName('a function name').text}`
  }
  reader.expect('(')
  const args = reader.listUntil(')', () => parseExpressionOrSubquery(reader))
  return { kind: 'call', name: name.toUpperCase(), args, ...reader.spanFrom(first) }
}

function parseExpressionOrSubquery(reader: Reader): Expression {
  if (!startsOperation(reader)) return parseExpression(reader)
  const first = reader.peek()
  const operations = parseOperations(reader)
  return { kind: 'subquery', operations, ...reader.spanFrom(first) }
}

function parseObjectEntry(reader: Reader): ObjectEntry {
  if (reader.seesName() && !reader.sees(':', 1)) {
    const { text: name } = reader.peek()
    return { name, value: parseName(reader) }
  }
  const name = parseEntryName(reader)
  reader.expect(':')
  return { name, value: parseExpression(reader) }
}

function parseEntryName(reader: Reader): string | Expression {
  const { kind } = reader.peek()
  if (kind === 'parameter') return reader.parameter()
  if (kind === 'string') return reader.next().text
  if (kind === 'number') return String(parseNumber(reader))
  if (!reader.accept('[')) return reader.expectName('an attribute name').text
  const name = parseExpression(reader)
  reader.expect(']')
  return name
}

/**
 * Accessors after an expansion apply to each of its elements, so `a[*].b[*].c` has the shape of `a`.
 * A third `[*]` expands the result of the second, and `[**]` always that of all before it.
 */
function parseAccessors(reader: Reader, base: Expression, first: Span): Expression {
  let whole = base
  let openExpansions = 0
  const extend = (node: Expression, depth: number, access: (object: Expression) => Expression): Expression =>
    depth > 0 && node.kind === 'expansion'
      ? { ...node, projection: extend(node.projection, depth - 1, access), ...reader.spanFrom(node) }
      : access(node)
  const spanOf = (object: Expression): Span => reader.spanFrom(object === whole ? first : object)

  for (;;) {
    if (reader.accept('.')) {
      const name =
        reader.peek().kind === 'parameter' ? reader.parameter() : reader.expectName('an attribute name').text
      whole = extend(whole, openExpansions, (object) => ({
        kind: 'attribute',
        object,
        name,
        ...spanOf(object),
      }))
    } else if (!reader.accept('[')) {
      return whole
    } else if (reader.sees('*')) {
      const depth = reader.sees('*', 1) ? 0 : Math.min(openExpansions, 1)
      whole = extend(whole, depth, (array) => parseExpansion(reader, array, spanOf(array)))
      openExpansions = depth + 1
    } else if (reader.accept('?')) {
      openExpansions = Math.min(openExpansions, 1)
      whole = extend(whole, openExpansions, (array) => parseQuestion(reader, array, spanOf(array)))
    } else {
      const index = parseExpression(reader)
      reader.expect(']')
      whole = extend(whole, openExpansions, (object) => ({ kind: 'index', object, index, ...spanOf(object) }))
    }
  }
}

function parseExpansion(reader: Reader, array: Expression, first: Span): Expression {
  let flatten = -1
  while (reader.accept('*')) flatten++
  const element = reader.scopes.create('CURRENT')
  const filter = parseClause(reader, 'FILTER', element)
  const limit = reader.accept('LIMIT') ? parseLimit(reader) : undefined
  const returned = parseClause(reader, 'RETURN', element)
  const { end } = reader.peek()
  reader.expect(']')
  const projection = returned ?? { kind: 'variable', variable: element, start: end, end }
  return { kind: 'expansion', array, element, flatten, filter, limit, projection, ...reader.spanFrom(first) }
}

/** An inline clause that is evaluated for each element. Only such a clause sees the element. */
function parseClause(reader: Reader, keyword: string, element: Variable): Expression | undefined {
  if (!reader.accept(keyword)) return undefined
  return reader.scopes.within('inline', () => {
    reader.scopes.revealImplicit(element)
    return parseExpression(reader)
  })
}

function parseQuestion(reader: Reader, array: Expression, first: Span): Expression {
  const quantifier: Quantifier<Expression> =
    reader.sees('FILTER') || reader.sees(']')
      ? { kind: 'any' }
      : (parseQuantifier(reader) ?? { kind: 'exactly', count: parseExpression(reader) })
  const element = reader.scopes.create('CURRENT')
  const filter = parseClause(reader, 'FILTER', element)
  reader.expect(']')
  return { kind: 'question', array, element, quantifier, filter, ...reader.spanFrom(first) }
}
