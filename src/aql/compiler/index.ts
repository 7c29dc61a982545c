import type { Value } from '../../values/value.js'
import type { Expr } from '../plan/expression.js'
import type { Step } from '../plan/step.js'
import type { Run } from '../runtime/run.js'
import { Code } from './code.js'
import { emit } from './expressions.js'
import { emitSteps } from './steps.js'

/** Adds to `run.rows`, and pauses whenever there are `run.wanted`. */
export type Program = (run: Run) => Generator<void, void>

export function compileQuery(steps: readonly Step[], isProfiled: boolean): Program {
  const code = new Code(isProfiled)
  const main = code.define(
    [],
    (body) => emitSteps(body, steps, (value) => `if (run.emit(${value})) yield`),
    'function*',
  )
  return code.link(main) as Program
}

export function compileExpression(expr: Expr): (run: Run) => Value {
  const code = new Code()
  return code.link(code.define([], (body) => `return ${emit(body, expr)}`)) as (run: Run) => Value
}
