import { parseOperand } from './operands.js'
import { startsOperation } from './operations.js'
import type { Reader } from './reader.js'
import type { BinaryOperator, Comparison, Expression, Quantifier, UnaryOperator } from './tree.js'

const PRECEDENCE = new Map(
  [
    ['||'],
    ['&&'],
    ['==', '!=', 'LIKE', 'NOT LIKE', '=~', '!~', 'NOT =~', 'NOT !~'],
    ['IN', 'NOT IN'],
    ['<', '<=', '>', '>='],
    ['..'],
    ['+', '-'],
    ['*', '/', '%'],
  ].flatMap((operators, level) => operators.map((operator) => [operator, level + 1] as const)),
)
/** A quantified comparison binds tighter than `&&`, and looser than any plain comparison. */
const QUANTIFIER_PRECEDENCE = 2.5
const COMPARISONS = new Set(['==', '!=', '<', '<=', '>', '>=', 'IN', 'NOT IN'])
const SYNONYMS = new Map(Object.entries({ AND: '&&', OR: '||' }))
const UNARY = new Map<string, UnaryOperator>(
  Object.entries({ '!': '!', NOT: '!', '+': '+', '-': '-' } as const),
)
const QUANTIFIERS = new Map(Object.entries({ ALL: 'all', ANY: 'any', NONE: 'none' } as const))

/** With `beforeCollection`, the expression belongs to a write, and ends at its `IN collection`. */
export function parseExpression(reader: Reader, beforeCollection = false): Expression {
  return reader.nested(() => {
    const first = reader.peek()
    const condition = parseBinary(reader, 0, beforeCollection)
    if (!reader.accept('?')) return condition
    const whenTrue = reader.sees(':') ? undefined : parseExpression(reader)
    reader.expect(':')
    const whenFalse = parseExpression(reader, beforeCollection)
    return { kind: 'ternary', condition, whenTrue, whenFalse, ...reader.spanFrom(first) }
  })
}

/** Reads ALL, ANY, NONE or AT LEAST (count), if one is ahead. */
export function parseQuantifier(reader: Reader): Quantifier<Expression> | undefined {
  const kind = QUANTIFIERS.get(reader.fixedText())
  if (kind) {
    reader.next()
    return { kind }
  }
  if (!seesAtLeast(reader)) return undefined
  for (const text of ['AT', 'LEAST', '(']) reader.expect(text)
  const count = parseExpression(reader)
  reader.expect(')')
  return { kind: 'at-least', count }
}

function parseBinary(reader: Reader, weakerThan: number, beforeCollection: boolean): Expression {
  const first = reader.peek()
  let left = parseUnary(reader)
  for (;;) {
    if (weakerThan < QUANTIFIER_PRECEDENCE && seesQuantifiedComparison(reader)) {
      left = { ...parseQuantified(reader, left, beforeCollection), ...reader.spanFrom(first) }
      continue
    }
    const operator = operatorAhead(reader)
    const precedence = PRECEDENCE.get(operator) ?? 0
    if (precedence <= weakerThan || (beforeCollection && seesTargetCollection(reader))) return left
    skipOperator(reader)
    const right = parseBinary(reader, precedence, beforeCollection)
    const span = reader.spanFrom(first)
    if (/LIKE|~/.test(operator)) {
      const negated = operator.startsWith('NOT') !== operator.endsWith('!~')
      left = {
        kind: 'match',
        operator: operator.endsWith('~') ? '=~' : 'LIKE',
        negated,
        left,
        right,
        ...span,
      }
    } else {
      left = { kind: 'binary', operator: operator as BinaryOperator, left, right, ...span }
    }
  }
}

function parseQuantified(reader: Reader, left: Expression, beforeCollection: boolean): Expression {
  const quantifier = parseQuantifier(reader)
  const operator = operatorAhead(reader)
  if (!quantifier || !COMPARISONS.has(operator)) throw reader.unexpected('a comparison operator')
  skipOperator(reader)
  const right = parseBinary(reader, PRECEDENCE.get(operator) ?? 0, beforeCollection)
  return {
    kind: 'quantified',
    quantifier,
    operator: operator as Comparison,
    left,
    right,
    ...reader.spanFrom(left),
  }
}

function parseUnary(reader: Reader): Expression {
  const operator = UNARY.get(reader.fixedText())
  if (!operator) return parseOperand(reader)
  const first = reader.next()
  const operand = reader.nested(() => parseUnary(reader))
  return { kind: 'unary', operator, operand, ...reader.spanFrom(first) }
}

function operatorAhead(reader: Reader, ahead = 0): string {
  const text = reader.fixedText(ahead)
  return text === 'NOT' ? `NOT ${reader.fixedText(ahead + 1)}` : (SYNONYMS.get(text) ?? text)
}

function skipOperator(reader: Reader): void {
  reader.accept('NOT')
  reader.next()
}

const seesAtLeast = (reader: Reader): boolean => reader.sees('AT') && reader.sees('LEAST', 1)

// ANY is also the direction of a traversal, as in `1..2 ANY start`.
const seesQuantifiedComparison = (reader: Reader): boolean =>
  seesAtLeast(reader) || (QUANTIFIERS.has(reader.fixedText()) && COMPARISONS.has(operatorAhead(reader, 1)))

function seesTargetCollection(reader: Reader): boolean {
  if (!reader.sees('IN')) return false
  const endsQuery = reader.peek(2).kind === 'end' || reader.sees(')', 2)
  return endsQuery || reader.sees('OPTIONS', 2) || startsOperation(reader, 2)
}
