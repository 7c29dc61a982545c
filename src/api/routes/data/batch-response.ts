import type { HttpResponse } from '../../../http/message.js'
import { jsonText } from '../../../http/responses.js'
import { ArangoError } from '../../../values/errors.js'

const entryOf = (outcome: string | ArangoError): string =>
  outcome instanceof ArangoError
    ? JSON.stringify({
        error: true,
        errorNum: outcome.errorNum,
        errorMessage: outcome.errorMessage,
      })
    : outcome

/** The answer to a batch, from each entry's JSON text or failure. A header counts the failures by number. */
export function batchResponse(outcomes: readonly (string | ArangoError)[], status: number): HttpResponse {
  const counts: Record<number, number> = {}
  for (const outcome of outcomes) {
    if (outcome instanceof ArangoError) counts[outcome.errorNum] = (counts[outcome.errorNum] ?? 0) + 1
  }
  const headers =
    Object.keys(counts).length > 0 ? { 'x-arango-error-codes': JSON.stringify(counts) } : undefined
  return jsonText(`[${outcomes.map(entryOf).join(',')}]`, status, headers)
}
