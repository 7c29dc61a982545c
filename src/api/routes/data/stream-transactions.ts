import type { StreamTransaction } from '../../../backend/transactions.js'
import type { Answer, HttpResponse } from '../../../http/message.js'
import { json, success } from '../../../http/responses.js'
import { transactionOptionsOf } from '../../../modules/arangodb/transaction-options.js'
import { arangoError } from '../../../values/errors.js'
import type { ApiRequest } from '../../request.js'
import { route, type Route } from '../../route.js'

/** A transaction can end by its idle timeout, which nobody announces. */
const END_CHECK_INTERVAL_MS = 1000

const stateOf = (transaction: StreamTransaction, status = 200): HttpResponse =>
  success({ result: { id: transaction.id, status: transaction.status() } }, status)

function isRunning(transaction: StreamTransaction): boolean {
  try {
    return transaction.status() === 'running'
  } catch {
    // It lives on a remote back end, which has forgotten it or is away. Either way it needs no worker.
    return false
  }
}

function begin(request: ApiRequest): HttpResponse {
  const transaction = request.db.transactions.begin(transactionOptionsOf(request.object()))
  const releaseWorker = request.host.retain()
  const endCheck = setInterval(() => {
    if (isRunning(transaction)) return
    clearInterval(endCheck)
    releaseWorker()
  }, END_CHECK_INTERVAL_MS).unref()
  return stateOf(transaction, 201)
}

function transactionOf(request: ApiRequest): StreamTransaction {
  const id = request.param('id')
  if (!/^\d+$/.test(id)) throw arangoError('BAD_PARAMETER', `'${id}' is not a transaction id`)
  return request.db.transactions.get(id)
}

function commit(request: ApiRequest): Answer {
  const transaction = transactionOf(request)
  const finish = (): HttpResponse => {
    transaction.commit()
    return stateOf(transaction)
  }
  return transaction.awaitTurn?.()?.then(finish) ?? finish()
}

function abort(request: ApiRequest): HttpResponse {
  const transaction = transactionOf(request)
  transaction.abort()
  return stateOf(transaction)
}

export const streamTransactionRoutes: Route[] = [
  route('POST', '/_api/transaction/begin', begin),
  route('GET', '/_api/transaction', ({ db }) => json({ transactions: db.transactions.list() })),
  route('GET', '/_api/transaction/:id', (request) => stateOf(transactionOf(request))),
  route('PUT', '/_api/transaction/:id', commit),
  route('DELETE', '/_api/transaction/:id', abort),
]
