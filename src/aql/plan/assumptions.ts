import { getAttribute, setAttribute, type Value, type ValueObject } from '../../values/value.js'
import { compileExpression } from '../compiler/index.js'
import type { CollectionShape } from '../data-source.js'
import { Run } from '../runtime/run.js'
import { constant, type Expr } from './expression.js'
import { isConstant, isSame } from './inspect.js'
import { topDown } from './rewrite.js'

/** A plan that was chosen by the size of a collection holds until that has changed by this factor. */
const SIZE_TOLERANCE = 4
const SMALL_COLLECTION = 16

/**
 * A plan is made for one set of bind values and reused for others. Whatever the planner learns about the
 * values it learns here, so that the plan is reused only where the answers would be the same.
 */
export class Assumptions {
  readonly pinned: ValueObject = {}
  readonly #checks: ((bindVars: ValueObject) => boolean)[] = []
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
    return evaluator(pinAll(expr))({})
  }

  /** Asks a question about an invariant expression. The plan depends on the answer alone. */
  ask<T>(expr: Expr, question: (value: Value) => T): T {
    const evaluate = evaluator(expr)
    const answer = question(evaluate(this.#bindVars))
    if (!isConstant(expr)) this.#checks.push((bindVars) => isSame(question(evaluate(bindVars)), answer))
    return answer
  }

  sizeOf(collection: CollectionShape): number {
    const measure = (): number => Math.max(collection.estimatedCount(), SMALL_COLLECTION)
    const size = measure()
    this.#checks.push(() => Math.abs(Math.log(measure() / size)) < Math.log(SIZE_TOLERANCE))
    return size
  }

  /** Ends the planning, and lets go of the bind values. */
  seal(): (bindVars: ValueObject) => boolean {
    this.#bindVars = {}
    return (bindVars) => this.#checks.every((check) => check(bindVars))
  }
}

function evaluator(expr: Expr): (bindVars: ValueObject) => Value {
  if (expr.kind === 'constant') return () => expr.value
  if (expr.kind === 'parameter') return (bindVars) => getAttribute(bindVars, expr.name)
  const evaluate = compileExpression(expr)
  return (bindVars) => evaluate(Run.withoutData(bindVars))
}
