import { getAttribute, type Value } from '../../values/value.js'
import { findFunction } from '../functions/index.js'
import type { Binary, Expansion, Expr, ObjectExpr, Question, Variable } from '../plan/expression.js'
import { factsOf } from '../plan/inspect.js'
import {
  ARITHMETIC,
  asInteger,
  asNumber,
  buildObject,
  cached,
  callUserFunction,
  COMPARISONS,
  elementAt,
  isMember,
  quantify,
  range,
  satisfies,
} from '../runtime/operators.js'
import { Gathering } from '../runtime/tally.js'
import { lines, nameOf, type Body, type Code } from './code.js'
import { emitSteps } from './steps.js'

/** A value of any type has these properties in JavaScript, so they need a check. */
const isInherited = (name: string): boolean =>
  name in [] || name in Object('') || name in Object(0) || /^\d+$/.test(name)

function emitAttribute(code: Code, object: string, name: string): string {
  return isInherited(name)
    ? code.call(getAttribute, object, code.slot(name))
    : `(${object}?.[${code.slot(name)}] ?? null)`
}

export const emitList = (body: Body, exprs: readonly Expr[]): string =>
  `[${exprs.map((expr) => emit(body, expr)).join(', ')}]`

/** A JavaScript expression that needs no parentheses. AQL and JavaScript agree on which values are true. */
export function emit(body: Body, expr: Expr): string {
  const { code } = body
  switch (expr.kind) {
    case 'constant':
      return code.slot(expr.value)
    case 'parameter':
      return body.hoist(`run.bindVars[${code.slot(expr.name)}]`)
    case 'variable':
      return nameOf(expr.variable)
    case 'array':
      return emitList(body, expr.items)
    case 'object':
      return emitObject(body, expr)
    case 'attribute':
      return emitAttribute(code, emit(body, expr.object), expr.name)
    case 'element':
      return code.call(elementAt, emit(body, expr.object), emit(body, expr.index))
    case 'unary':
      if (expr.operator === '!') return `(!${emit(body, expr.operand)})`
      return `(0 ${expr.operator} ${emitNumber(body, expr.operand)})`
    case 'binary':
      return emitBinary(body, expr)
    case 'quantified': {
      const { quantifier, operator, left, right } = expr
      const count = 'count' in quantifier ? emit(body, quantifier.count) : 'null'
      return code.call(
        quantify,
        code.slot(quantifier.kind),
        code.slot(COMPARISONS[operator]),
        emit(body, left),
        count,
        emit(body, right),
      )
    }
    case 'ternary':
      return `(${emit(body, expr.condition)} ? ${emit(body, expr.whenTrue)} : ${emit(body, expr.whenFalse)})`
    case 'call':
      return `${code.slot(expr.callee)}.call(run, ${emitList(body, expr.args)})`
    case 'user-call':
      return code.call(callUserFunction, 'run', code.slot(expr.name), emitList(body, expr.args))
    case 'subquery':
      return emitApart(code, expr, (inner) =>
        lines(
          `const results = ${code.construct(Gathering, 'run')}`,
          emitSteps(inner, expr.steps, (value) => `results.add(${value})`),
          'return results.finish()',
        ),
      )
    case 'expansion':
      return emitApart(code, expr, (inner) => emitExpansion(inner, expr))
    case 'question':
      return emitApart(code, expr, (inner) => emitQuestion(inner, expr))
    case 'member':
      return code.call(
        isMember,
        'run',
        code.newPlace(),
        String(expr.negated),
        emit(body, expr.value),
        emit(body, expr.list),
      )
    case 'cached':
      return emitCached(code, factsOf(expr).uses, (inner) => `return ${emit(inner, expr.value)}`)
  }
}

/** Calls a function of its own, for an expression that needs statements. */
function emitApart(code: Code, expr: Expr, write: (body: Body) => string): string {
  const names = [...factsOf(expr).uses].map(nameOf)
  return `${code.define(names, write)}(${['run', ...names].join(', ')})`
}

/** Calls a function of the variables, unless they are the same as in the call before. */
export function emitCached(code: Code, variables: Iterable<Variable>, write: (body: Body) => string): string {
  const names = [...variables].map(nameOf)
  return code.call(cached, 'run', code.newPlace(), code.define(names, write), ...names)
}

function emitNumber(body: Body, expr: Expr): string {
  const isNumber = expr.kind === 'constant' && typeof expr.value === 'number'
  return isNumber ? emit(body, expr) : body.code.call(asNumber, emit(body, expr))
}

const isScalar = (expr: Expr): boolean =>
  expr.kind === 'constant' && (expr.value === null || typeof expr.value !== 'object')

function emitBinary(body: Body, { operator, left, right }: Binary): string {
  const { code } = body
  switch (operator) {
    case '&&':
    case '||':
      return `(${emit(body, left)} ${operator} ${emit(body, right)})`
    case '..':
      return code.call(range, 'run', emit(body, left), emit(body, right))
    case '+':
    case '-':
    case '*':
    case '/':
    case '%':
      return code.call(ARITHMETIC[operator], emitNumber(body, left), emitNumber(body, right), 'run')
    default:
      if ((operator === '==' || operator === '!=') && (isScalar(left) || isScalar(right))) {
        return `(${emit(body, left)} ${operator}= ${emit(body, right)})`
      }
      return code.call(COMPARISONS[operator], emit(body, left), emit(body, right))
  }
}

function emitObject(body: Body, { entries }: ObjectExpr): string {
  const names = entries.map(({ name }) => name)
  const texts = new Set(names.map((name): Value => (name.kind === 'constant' ? name.value : null)))
  if (texts.size < names.length || [...texts].some((text) => typeof text !== 'string')) {
    return body.code.call(
      buildObject,
      emitList(body, names),
      emitList(
        body,
        entries.map(({ value }) => value),
      ),
    )
  }
  // A computed key makes an own attribute even of `__proto__`.
  return `({ ${entries.map(({ name, value }) => `[${emit(body, name)}]: ${emit(body, value)}`).join(', ')} })`
}

function emitExpansion(
  body: Body,
  { array, element, flatten, filter, offset, count, projection }: Expansion,
): string {
  const { code } = body
  return lines(
    `let items = ${emit(body, array)}`,
    offset && `let skipped = ${code.call(asInteger, emit(body, offset))}`,
    count && `const count = ${code.call(asInteger, emit(body, count))}`,
    `if (!Array.isArray(items)${offset ? ' || skipped < 0' : ''}) return []`,
    flatten > 0 && `items = ${code.slot(findFunction('FLATTEN'))}.call(run, [items, ${flatten}])`,
    'const results = []',
    `for (const ${nameOf(element)} of items) {`,
    'run.spend(1)',
    count && 'if (results.length >= count) break',
    filter && `if (!${emit(body, filter)}) continue`,
    offset && 'if (skipped-- > 0) continue',
    `results.push(${emit(body, projection)}) }`,
    'return results',
  )
}

function emitQuestion(body: Body, { array, element, quantifier, filter }: Question): string {
  const { code } = body
  return lines(
    `const items = ${emit(body, array)}`,
    'if (!Array.isArray(items)) return false',
    'run.spend(items.length)',
    'let matches = 0',
    `for (const ${nameOf(element)} of items) if (${emit(body, filter)}) matches++`,
    `return ${code.call(satisfies, code.slot(quantifier.kind), 'count' in quantifier ? emit(body, quantifier.count) : 'null', 'matches', 'items.length')}`,
  )
}
