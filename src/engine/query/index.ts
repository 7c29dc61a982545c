import type { ComputedExpression } from '../../aql/prepared-query.js'
import type { Queries } from '../../backend/queries.js'
import { notImplemented } from '../../values/errors.js'
import type { QueryContext } from './context.js'

export function createQueries(_context: QueryContext): Queries {
  throw notImplemented('queries')
}

/** Throws for an expression that a computed value may not have. */
export function compileComputedExpression(_text: string): ComputedExpression {
  throw notImplemented('computed values')
}
