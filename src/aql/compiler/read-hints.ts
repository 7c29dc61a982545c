// What a loop can tell a source for which each read is a round trip: which documents the filters are going to
// drop, and which ones the steps inside the loop are going to ask for. Neither changes a result.
import {
  argumentsOf,
  attributeAt,
  operandsOf,
  pathOn,
  reference,
  type Expr,
  type Variable,
} from '../plan/expression.js'
import { declaredBy, expressionsOf, factsOf, operandsIn, overlaps } from '../plan/inspect.js'
import { substituting } from '../plan/rewrite.js'
import type { Enumerate, Scan, Step } from '../plan/step.js'
import {
  documentFetch,
  graphFetch,
  indexFetch,
  readAhead,
  writeFetch,
  type Fetch,
} from '../runtime/read-ahead.js'
import { emitCallback } from './callbacks.js'
import { nameOf, type Code } from './code.js'
import { emit, emitList } from './expressions.js'
import type { Place } from './stage.js'

type Loop = Scan | Enumerate

/** How many steps a loop looks ahead, which bounds the code of a query with very many. */
const MAX_STEPS = 16
const MAX_DEPTH = 3
/** Definitions that build on each other could double in size with each one. */
const MAX_DEFINITION_SIZE = 20

const FILTER_OPERATORS = { '==': '==', '!=': '!=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const
const HARMLESS_FUNCTIONS = ['CONCAT', 'TO_STRING', 'TO_NUMBER', 'LOWER', 'UPPER']

/** Whether evaluating it once more, or once less, goes unnoticed: it is cheap, and neither warns nor fails. */
function isHarmless(expr: Expr): boolean {
  const mayWarn = expr.kind === 'binary' && ['/', '%', '..'].includes(expr.operator)
  const isCall = expr.kind === 'call' && !HARMLESS_FUNCTIONS.includes(expr.callee.name)
  if (
    mayWarn ||
    isCall ||
    ['user-call', 'subquery', 'expansion', 'question', 'quantified'].includes(expr.kind)
  )
    return false
  return operandsIn(expr).every(isHarmless)
}

const sizeOf = (expr: Expr): number => operandsIn(expr).reduce((sum, operand) => sum + sizeOf(operand), 1)

/** Follows the steps after a loop, and restates their expressions in terms of the loop's own variable. */
class LoopView {
  readonly #definitions = new Map<Variable, Expr>()

  /** `unknown` holds the variables that have no value yet when the loop gets its items. */
  constructor(
    readonly loop: Loop,
    readonly unknown: Set<Variable>,
  ) {
    for (const { path, out } of (loop.kind === 'scan' && loop.projections) || []) {
      this.#definitions.set(out, attributeAt(reference(loop.out), path))
    }
  }

  pass(step: Step): void {
    const value = step.kind === 'let' && this.restate(step.value)
    if (value && sizeOf(value) <= MAX_DEFINITION_SIZE) this.#definitions.set(step.out, value)
    else for (const variable of declaredBy(step)) this.unknown.add(variable)
  }

  /** Undefined unless the expression can be evaluated ahead of time. */
  restate(expr: Expr): Expr | undefined {
    if (!isHarmless(expr)) return undefined
    const restated = substituting(this.#definitions)(expr)
    return overlaps(factsOf(restated).uses, this.unknown) ? undefined : restated
  }

  variesByItem(expr: Expr): boolean {
    return factsOf(expr).uses.has(this.loop.out)
  }

  /** The view of a loop inside this one, to which all of this one's variables are unknown. */
  inner(loop: Loop): LoopView {
    return new LoopView(loop, new Set([...this.unknown, ...this.#definitions.keys(), this.loop.out]))
  }
}

/** The `filters` of a full scan's `ReadOptions`, or undefined if there are none. */
export function emitFilters({ body, steps, position }: Place, scan: Scan): string | undefined {
  if (scan.access.kind !== 'full') return undefined
  const view = new LoopView(scan, new Set())
  const filters: string[] = []
  const add = (attribute: Expr, operator: string, value: Expr): void => {
    const path = pathOn(scan.out, attribute)
    if (!path?.length || view.variesByItem(value)) return
    const { code } = body
    filters.push(
      `{ path: ${code.slot(path)}, operator: ${code.slot(operator)}, value: ${emit(body, value)} }`,
    )
  }
  for (const condition of leadingConditions(view, steps.slice(position + 1, position + MAX_STEPS))) {
    if (condition.kind === 'member' && !condition.negated) add(condition.value, 'IN', condition.list)
    if (condition.kind !== 'binary') continue
    const { operator, left, right } = condition
    if (operator === 'IN') add(left, operator, right)
    if (!Object.hasOwn(FILTER_OPERATORS, operator)) continue
    add(left, operator, right)
    add(right, FILTER_OPERATORS[operator as keyof typeof FILTER_OPERATORS], left)
  }
  return filters.length > 0 ? `[${filters.join(', ')}]` : undefined
}

/** The conditions that a row meets before anything that could tell whether it was there. */
function* leadingConditions(view: LoopView, steps: readonly Step[]): Generator<Expr> {
  for (const step of steps) {
    if (step.kind === 'let' && isHarmless(step.value)) view.pass(step)
    else if (step.kind !== 'filter') return
    for (const condition of step.kind === 'filter' ? operandsOf('&&', step.condition) : []) {
      if (!isHarmless(condition)) return
      const restated = view.restate(condition)
      if (restated) yield restated
    }
  }
}

/** A statement that reads ahead for some items of the loop, or undefined if there is nothing to read. */
export function emitReadAhead(
  { body, steps, position }: Place,
  loop: Loop,
  items: string,
): string | undefined {
  const probes = probesOf(
    body.code,
    new LoopView(loop, new Set()),
    steps.slice(position + 1, position + MAX_STEPS),
    1,
  )
  if (probes.length === 0) return undefined
  return `if (run.source.isRemote) ${body.code.call(readAhead, 'run', items, `[${probes.join(', ')}]`)}`
}

function probesOf(code: Code, view: LoopView, steps: readonly Step[], depth: number): string[] {
  const probes: string[] = []
  const add = (fetch: Fetch, args: readonly Expr[], next = (): string[] => []): void => {
    const restated = args.flatMap((expr) => view.restate(expr) ?? [])
    if (restated.length < args.length || !restated.some((expr) => view.variesByItem(expr))) return
    const { out } = view.loop
    const callback = emitCallback(
      code,
      restated,
      [out],
      [nameOf(out)],
      (body) => `return ${emitList(body, restated)}`,
    )
    probes.push(`{ argumentsFor: ${callback}, fetch: ${code.slot(fetch)}, next: [${next().join(', ')}] }`)
  }
  const search = (expr: Expr): void => {
    const args = argumentsOf('DOCUMENT', expr)
    if (args) add(documentFetch, args)
    if (expr.kind === 'subquery') probes.push(...probesOf(code, view, expr.steps.slice(0, MAX_STEPS), depth))
    else operandsIn(expr).forEach(search)
  }

  for (const [position, step] of steps.entries()) {
    // What comes after these is not reached row by row.
    if (step.kind === 'sort' || step.kind === 'collect' || step.kind === 'window') break
    if (step.kind === 'scan' && step.access.kind === 'index') {
      add(indexFetch(step.collection.name, step.access), expressionsOf(step), () =>
        depth < MAX_DEPTH ? probesOf(code, view.inner(step), steps.slice(position + 1), depth + 1) : [],
      )
    } else if (step.kind === 'graph') {
      add(graphFetch(step), [step.from])
    } else if (step.kind === 'write') {
      const selector = step.key ?? step.document
      if (selector) add(writeFetch(step), [keyIn(selector)])
    } else if (step.kind === 'upsert') {
      search(step.lookup)
      add(writeFetch(step), [keyIn(step.insert)])
    } else if (['let', 'filter', 'return', 'enumerate'].includes(step.kind)) {
      expressionsOf(step).forEach(search)
    }
    view.pass(step)
  }
  return probes
}

/** Of an object literal, only the key need be known. */
function keyIn(selector: Expr): Expr {
  const entries = selector.kind === 'object' ? selector.entries : []
  return entries.find(({ name }) => name.kind === 'constant' && name.value === '_key')?.value ?? selector
}
