import { types } from 'node:util'
import type { ArangoError } from '../../values/errors.js'
import { badParameter, optionsOf } from '../arguments.js'
import { compileCode } from '../code.js'
import type { ModuleContext } from '../registry.js'
import { databaseOf, runInScope, type Scope } from '../scope.js'
import { transactionOptionsOf } from './transaction-options.js'

type Action = (params: unknown) => unknown

const asynchronousAction = (): ArangoError =>
  badParameter(
    'the action of a transaction must be synchronous: it holds the write lock, and what follows an await would run outside it',
  )

function actionOf(action: unknown, modules: ModuleContext): Action {
  const source = typeof action === 'string' ? `return (${action.replace(/[;\s]+$/, '')}\n)` : undefined
  const found = source === undefined ? action : compileCode(source, 'transaction', modules)(undefined)
  if (typeof found !== 'function') throw badParameter('the action of a transaction must be a function')
  if (types.isAsyncFunction(found)) throw asynchronousAction()
  return found as Action
}

function runSynchronously(action: Action, params: unknown): unknown {
  const result = action(params)
  if (!types.isPromise(result)) return result
  // The refusal below is the error to report. A later rejection would only add an unhandled one.
  result.catch(() => {})
  throw asynchronousAction()
}

/** Runs a JavaScript transaction. With `embed`, it may be part of one that is running. */
export function executeTransaction(scope: Scope, modules: ModuleContext, description: unknown): unknown {
  const options = transactionOptionsOf(description)
  const { action, params, embed } = optionsOf(description)
  const { transactions } = databaseOf(scope)
  return runInScope(scope, () => {
    const checkedAction = actionOf(action, modules)
    const run = (): unknown => runSynchronously(checkedAction, params)
    if (!embed) return transactions.run(options, run)
    const { write = [], exclusive = [] } = options.collections
    return transactions.atomically([...write, ...exclusive], run)
  })
}
