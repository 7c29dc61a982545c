import { arangoError } from '../values/errors.js'
import { compileExpression } from './compiler/index.js'
import type { Catalog } from './data-source.js'
import { planExpression } from './plan/plan-expression.js'
import { builtInOf } from './plan/plan-call.js'
import { Planner } from './plan/planner.js'
import type { ComputedExpression } from './prepared-query.js'
import { withinLimits } from './runtime/execution.js'
import { Run } from './runtime/run.js'
import { parseQuery } from './syntax/parse.js'
import type { Expression, Operation, Query } from './syntax/tree.js'
import { descendantsOf } from './syntax/walk.js'

const NO_CATALOG: Catalog = {
  collection: () => undefined,
  collectionNames: () => [],
  graph: () => undefined,
  userFunction: () => undefined,
}

const invalid = (reason: string): Error =>
  arangoError('BAD_PARAMETER', `invalid expression for a computed value: ${reason}`)

/** Throws for an expression that a computed value may not have. */
export function compileComputedExpression(text: string): ComputedExpression {
  const query = parseQuery(text)
  const [operation] = query.operations
  if (operation?.kind !== 'return') throw invalid('it must start with RETURN')
  for (const { node } of descendantsOf(operation)) checkNode(query, node)
  const evaluate = withinLimits(() =>
    compileExpression(planExpression(new Planner(query, NO_CATALOG, { doc: {} }), operation.value)),
  )
  return {
    evaluate: (doc, failOnWarning) =>
      withinLimits(() => evaluate(Run.withoutData({ doc }, { failOnWarning }))),
  }
}

function checkNode(query: Query, node: Expression | Operation): void {
  if (node.kind === 'subquery') throw invalid('it cannot have a subquery')
  if (node.kind === 'collection') throw invalid(`'${node.name}' is unknown, and it cannot read collections`)
  if (node.kind === 'parameter' && node.name !== 'doc') throw invalid('its only bind parameter is @doc')
  // The clock counts as data only so that a cached plan does not keep one reading of it.
  if (node.kind !== 'call' || node.name === 'DATE_NOW') return
  if (node.name.includes('::') || builtInOf(query, node).readsData) {
    throw invalid(`it cannot call ${node.name}()`)
  }
}
