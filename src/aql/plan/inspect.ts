import { isArray, type Expr, type Variable } from './expression.js'
import { mapOperands, mapStep, type Change } from './rewrite.js'
import type { Step } from './step.js'

/** What an expression or step does, with all that is nested in it. */
interface Facts {
  /** The variables that it takes from outside. */
  readonly uses: ReadonlySet<Variable>
  readonly reads: ReadonlySet<string>
  readonly writes: ReadonlySet<string>
  readonly traits: number
}

const HAS_PARAMETERS = 1
/** Two evaluations may differ, or one has an effect. */
const IS_VOLATILE = 2
const READS_UNLISTED = 4
const MAY_FAIL = 8
const HAS_SUBQUERY = 16
/** It calls a function that reads the clock, the user or a document. */
const READS_SURROUNDINGS = 32

const NOTHING = new Set<never>()
const NO_FACTS: Facts = { uses: NOTHING, reads: NOTHING, writes: NOTHING, traits: 0 }
const known = new WeakMap<Expr | Step, Facts>()

function collect(map: (change: Change) => unknown): Expr[] {
  const found: Expr[] = []
  map((expr) => {
    found.push(expr)
    return expr
  })
  return found
}

export const operandsIn = (expr: Expr): Expr[] => collect((change) => mapOperands(expr, change))

export const expressionsOf = (step: Step): Expr[] => collect((change) => mapStep(step, change))

/** The variables that a step sets for the steps after it. */
export function declaredBy(step: Step): Variable[] {
  switch (step.kind) {
    case 'scan':
      if (!step.projections) return [step.out]
      return [...step.projections.map(({ out }) => out), ...(step.position ? [step.position] : [])]
    case 'materialize':
    case 'enumerate':
    case 'let':
      return [step.out]
    case 'graph':
      return [step.vertex, step.edge, step.path].filter((variable) => variable !== undefined)
    case 'hash-join':
      return step.build.flatMap(declaredBy)
    case 'collect':
      return [...step.groups, ...step.aggregates].map(({ out }) => out)
    case 'window':
      return step.aggregates.map(({ out }) => out)
    case 'write':
    case 'upsert':
      return [step.old, step.new].filter((variable) => variable !== undefined)
    default:
      return []
  }
}

function union<T>(sets: readonly ReadonlySet<T>[]): ReadonlySet<T> {
  const filled = sets.filter((set) => set.size > 0)
  return filled.length <= 1 ? (filled[0] ?? NOTHING) : new Set(filled.flatMap((set) => [...set]))
}

function combine(parts: readonly Facts[], declared: readonly Variable[] = []): Facts {
  const relevant = parts.filter((part) => part !== NO_FACTS)
  if (relevant.length <= 1 && declared.length === 0) return relevant[0] ?? NO_FACTS
  let uses = union(relevant.map((part) => part.uses))
  if (declared.some((variable) => uses.has(variable))) {
    const outer = new Set(uses)
    for (const variable of declared) outer.delete(variable)
    uses = outer
  }
  return {
    uses,
    reads: union(relevant.map((part) => part.reads)),
    writes: union(relevant.map((part) => part.writes)),
    traits: relevant.reduce((traits, part) => traits | part.traits, 0),
  }
}

const having = (traits: number): Facts => (traits === 0 ? NO_FACTS : { ...NO_FACTS, traits })

function ownFacts(node: Expr | Step): Facts {
  switch (node.kind) {
    case 'variable':
      return { ...NO_FACTS, uses: new Set([node.variable]) }
    case 'parameter':
      return having(HAS_PARAMETERS)
    case 'call': {
      const { deterministic, readsData, maxArguments } = node.callee
      const reading = READS_SURROUNDINGS | (maxArguments > 0 ? READS_UNLISTED : 0)
      return having((deterministic ? 0 : IS_VOLATILE) | (readsData ? reading : 0))
    }
    case 'user-call':
      return having(READS_UNLISTED | MAY_FAIL | (node.isDeterministic ? 0 : IS_VOLATILE))
    case 'subquery':
      return having(HAS_SUBQUERY)
    case 'scan':
    case 'materialize':
      return { ...NO_FACTS, reads: new Set([node.collection.name]) }
    case 'enumerate':
      return having(isArray(node.list) ? 0 : MAY_FAIL)
    case 'graph':
      return having(READS_UNLISTED | MAY_FAIL)
    case 'write':
    case 'upsert':
      return { ...having(IS_VOLATILE), writes: new Set([node.collection.name]) }
    default:
      return NO_FACTS
  }
}

export function factsOf(expr: Expr): Facts {
  if (expr.kind === 'constant') return NO_FACTS
  let facts = known.get(expr)
  if (!facts) {
    const inner = expr.kind === 'subquery' ? [factsOfSteps(expr.steps)] : operandsIn(expr).map(factsOf)
    const bindsElement = expr.kind === 'expansion' || expr.kind === 'question'
    facts = combine([ownFacts(expr), ...inner], bindsElement ? [expr.element] : [])
    known.set(expr, facts)
  }
  return facts
}

export function factsOfStep(step: Step): Facts {
  let facts = known.get(step)
  if (!facts) {
    const parts = [ownFacts(step), ...expressionsOf(step).map(factsOf)]
    if (step.kind === 'hash-join') parts.push(factsOfSteps(step.build))
    const elements = step.kind === 'graph' ? step.filters.map(({ element }) => element) : []
    facts = combine(parts, [...declaredBy(step), ...elements])
    known.set(step, facts)
  }
  return facts
}

export const factsOfSteps = (steps: readonly Step[]): Facts =>
  combine(steps.map(factsOfStep), steps.flatMap(declaredBy))

export const isVolatile = ({ traits }: Facts): boolean => (traits & IS_VOLATILE) !== 0

export const isRepeatable = ({ traits }: Facts): boolean =>
  (traits & (IS_VOLATILE | READS_SURROUNDINGS)) === 0

export const readsUnlisted = ({ traits }: Facts): boolean => (traits & READS_UNLISTED) !== 0

export const hasSubquery = ({ traits }: Facts): boolean => (traits & HAS_SUBQUERY) !== 0

export const mayRead = (facts: Facts, collections: ReadonlySet<string>): boolean =>
  collections.size > 0 && (readsUnlisted(facts) || overlaps(facts.reads, collections))

/** Whether it may be evaluated for other rows than the query says, or more often, or less. */
export const isHarmless = ({ traits }: Facts): boolean => (traits & (IS_VOLATILE | MAY_FAIL)) === 0

/** Whether it depends on nothing but bind values. */
export function isInvariant(expr: Expr): boolean {
  const { uses, traits } = factsOf(expr)
  return uses.size === 0 && (traits & ~HAS_PARAMETERS) === 0
}

export const isConstant = (expr: Expr): boolean => isInvariant(expr) && factsOf(expr).traits === 0

export const uses = (expr: Expr, variable: Variable): boolean => factsOf(expr).uses.has(variable)

export function overlaps<T>(items: Iterable<T>, set: Pick<ReadonlySet<T>, 'has'>): boolean {
  for (const item of items) if (set.has(item)) return true
  return false
}

/** Whether two parts of a plan are written alike. */
export function isSame(a: unknown, b: unknown): boolean {
  if (a === b) return true
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false
  const [entries, others] = [Object.entries(a), Object.entries(b)]
  return (
    Array.isArray(a) === Array.isArray(b) &&
    entries.length === others.length &&
    entries.every(
      ([name, inner], position) => name === others[position]?.[0] && isSame(inner, others[position][1]),
    )
  )
}
