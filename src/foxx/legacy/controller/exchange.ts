import { inspect } from 'node:util'
import { afterNext, catching } from '../../router/chain.js'
import { requestedStatus, traceOf } from '../../router/failure.js'
import type { FoxxRequest, Middleware } from '../../router/index.js'
import { EXCHANGE } from '../../router/request.js'
import { LegacyRequest } from './request.js'
import { LegacyResponse } from './response.js'

export type LegacyHandler<Extra extends unknown[] = []> = (
  req: LegacyRequest,
  res: LegacyResponse,
  ...extra: Extra
) => unknown

type Pair = [req: LegacyRequest, res: LegacyResponse]

const pairs = new WeakMap<FoxxRequest, Pair>()

/** The 2.x request and response of a request that has passed `adaptExchange`. */
export const legacyPairOf = (req: FoxxRequest): Pair => pairs.get(req) as Pair

/** The first middleware of the controllers. An error that asks for no status is answered in the 2.x way. */
export const adaptExchange: Middleware = (req, res, next) => {
  const response = new LegacyResponse(res)
  pairs.set(req, [new LegacyRequest(req), response])
  const finish = (): void => LegacyResponse.finish(response)
  return catching(
    () => afterNext(next, finish),
    (error) => {
      if (requestedStatus(error) !== undefined) {
        res.set(response.headers ?? {})
        throw error
      }
      const { service, http } = req[EXCHANGE]
      service.report(error, http)
      const message =
        error instanceof Error ? error.message : typeof error === 'string' ? error : inspect(error)
      response
        .status(500)
        .json({ error: message, stack: req.context.isDevelopment ? traceOf(error) : undefined })
      finish()
    },
  )
}
