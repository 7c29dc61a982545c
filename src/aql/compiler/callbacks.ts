import type { Expr, Variable } from '../plan/expression.js'
import { factsOf } from '../plan/inspect.js'
import { nameOf, type Body, type Code } from './code.js'

/** A function of `parameters`, bound to the present values of all that the expressions use beyond `own`. */
export function emitCallback(
  code: Code,
  exprs: readonly Expr[],
  own: readonly Variable[],
  parameters: string[],
  write: (body: Body) => string,
): string {
  const outer = new Set(
    exprs.flatMap((expr) => [...factsOf(expr).uses]).filter((variable) => !own.includes(variable)),
  )
  const names = [...outer].map(nameOf)
  return `${code.define([...names, ...parameters], write)}.bind(${['null', 'run', ...names].join(', ')})`
}
