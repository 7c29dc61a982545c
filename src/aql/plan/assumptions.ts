import type { QueryOptions } from '../../backend/queries.js'
import { ArangoError } from '../../values/errors.js'
import { getAttribute, setAttribute, type Value, type ValueObject } from '../../values/value.js'
import { compileExpression } from '../compiler/index.js'
import type { CollectionShape } from '../data-source.js'
import { withinLimits } from '../runtime/execution.js'
import { Run } from '../runtime/run.js'
import { constant, type Expr } from './expression.js'
import { isConstant, isSame } from './inspect.js'
import { topDown } from './rewrite.js'

/** What takes more is left to the running query, which has its own limits and can be killed. */
export const PLANNING_LIMITS = { memoryLimit: 2 ** 16, maxRuntime: 0.05 }
const TRIAL = { ...PLANNING_LIMITS, failOnWarning: true }
/** For a value without which there is no plan. */
const MAX_PLANNING_SECONDS = 5
/** A plan that was chosen by the size of a collection holds until that has changed by this factor. */
const SIZE_TOLERANCE = 4
const SIZE_CHECK_INTERVAL_MS = 100
const SMALL_COLLECTION = 16

const roughSize = (collection: CollectionShape): number =>
  Math.max(collection.estimatedCount(), SMALL_COLLECTION)

/**
 * A plan is made for one set of bind values and reused for others. Whatever the planner learns about the
 * values it learns here, so that the plan is reused only where the answers would be the same.
 */
export class Assumptions {
  readonly pinned: ValueObject = {}
  readonly #checks: ((bindVars: ValueObject) => boolean)[] = []
  readonly #sizes = new Map<CollectionShape, number>()
  #sizesHoldUntil = 0
  #bindVars: ValueObject

  constructor(bindVars: ValueObject) {
    this.#bindVars = bindVars
  }

  /** The value of a bind parameter, on which the plan then depends. */
  pin(name: string): Value {
    const value = getAttribute(this.#bindVars, name)
    if (!Object.hasOwn(this.pinned, name)) {
      setAttribute(this.pinned, name, value)
      this.#checks.push((bindVars) => isSame(getAttribute(bindVars, name), value))
    }
    return value
  }

  /** The value of an invariant expression, on which the plan then depends. */
  valueOf(expr: Expr): Value {
    const pinAll = topDown((inner) =>
      inner.kind === 'parameter' ? constant(this.pin(inner.name)) : undefined,
    )
    return evaluator(pinAll(expr), { maxRuntime: MAX_PLANNING_SECONDS })({})
  }

  /**
   * Asks a question about an invariant expression. The plan depends on the answer alone. There is none if
   * the expression warns, fails or is costly: that is left to the running query.
   */
  ask<T>(expr: Expr, question: (value: Value) => T): T | undefined {
    const evaluate = evaluator(expr, TRIAL)
    const answerFor = (bindVars: ValueObject): T | undefined => attempt(() => question(evaluate(bindVars)))
    const answer = answerFor(this.#bindVars)
    if (!isConstant(expr)) this.#checks.push((bindVars) => isSame(answerFor(bindVars), answer))
    return answer
  }

  readonly sizeOf = (collection: CollectionShape): number => {
    let size = this.#sizes.get(collection)
    if (size === undefined) this.#sizes.set(collection, (size = roughSize(collection)))
    return size
  }

  /** Ends the planning, and lets go of the bind values. */
  seal(): (bindVars: ValueObject) => boolean {
    this.#bindVars = {}
    return (bindVars) => this.#checks.every((check) => check(bindVars)) && this.#sizesHold()
  }

  #sizesHold(): boolean {
    if (this.#sizes.size === 0 || Date.now() < this.#sizesHoldUntil) return true
    for (const [collection, size] of this.#sizes) {
      const ratio = roughSize(collection) / size
      if (Math.max(ratio, 1 / ratio) > SIZE_TOLERANCE) return false
    }
    this.#sizesHoldUntil = Date.now() + SIZE_CHECK_INTERVAL_MS
    return true
  }
}

/** Gives undefined in place of any error of AQL. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return withinLimits(action)
  } catch (error) {
    if (error instanceof ArangoError) return undefined
    throw error
  }
}

function evaluator(expr: Expr, options: QueryOptions): (bindVars: ValueObject) => Value {
  if (expr.kind === 'constant') return () => expr.value
  if (expr.kind === 'parameter') return (bindVars) => getAttribute(bindVars, expr.name)
  const evaluate = compileExpression(expr)
  return (bindVars) => evaluate(Run.withoutData(bindVars, options))
}
