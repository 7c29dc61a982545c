import { errorText, messageOf } from '../../values/errors.js'
import { checkArgumentCount } from '../functions/calling.js'
import type { AqlFunction } from '../functions/define.js'
import { findFunction, FUNCTION_NAMES } from '../functions/index.js'
import { didYouMean, locatedError } from '../syntax/located-error.js'
import type * as syntax from '../syntax/tree.js'
import { call, constant, type Expr } from './expression.js'
import { namesCollection, planExpression } from './plan-expression.js'
import type { Planner } from './planner.js'

export function planCall(planner: Planner, node: syntax.Call): Expr {
  if (node.name.includes('::')) return planUserCall(planner, node)
  const callee = builtInOf(planner.query, node)
  const [first] = node.args
  if (callee === findFunction('LENGTH') && first && namesCollection(first)) {
    return call('COLLECTION_COUNT', constant(planner.collection(first).name))
  }
  if (callee.readsData && callee.collectionArguments.length > 0 && planner.writes.size > 0) {
    throw planner.accessAfterWrite(`function '${callee.name}'`, node)
  }
  const args = node.args.map((argument, position) =>
    callee.collectionArguments.includes(position) && namesCollection(argument)
      ? constant(planner.collection(argument).name)
      : planExpression(planner, argument),
  )
  return { kind: 'call', callee, args }
}

/** Finds the function and checks the number of arguments. */
export function builtInOf({ text }: syntax.Query, node: syntax.Call): AqlFunction {
  const callee = findFunction(node.name)
  if (!callee) {
    const message = `usage of unknown function '${node.name}()'${didYouMean(node.name, FUNCTION_NAMES)}`
    throw locatedError('QUERY_FUNCTION_NAME_UNKNOWN', message, text, node.start)
  }
  try {
    checkArgumentCount(callee, node.args.length)
  } catch (error) {
    throw locatedError('QUERY_FUNCTION_ARGUMENT_NUMBER_MISMATCH', messageOf(error), text, node.start)
  }
  return callee
}

function planUserCall(planner: Planner, node: syntax.Call): Expr {
  const { name } = node
  const found = planner.catalog.userFunction(name)
  if (!found)
    throw planner.error('QUERY_FUNCTION_NOT_FOUND', errorText('QUERY_FUNCTION_NOT_FOUND', name), node)
  const args = node.args.map((argument) => planExpression(planner, argument))
  return { kind: 'user-call', name, isDeterministic: found.isDeterministic, args }
}
