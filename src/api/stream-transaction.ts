import type { Handler } from './route.js'

/** Runs a synchronous handler inside the stream transaction that the request names, if it names one. */
export const inStreamTransaction =
  (handle: Handler): Handler =>
  (request) => {
    const id = request.http.headers['x-arango-trx-id']
    return id ? request.db.transactions.get(id).run(() => handle(request)) : handle(request)
  }
