import { types } from 'node:util'
import type { FoxxRequest } from './request.js'
import type { FoxxResponse } from './response.js'
import type { Handler, Middleware, Next } from './router.js'

/** The rest of a request's way. It gives a promise only if something on that way did. */
export type Chain = (req: FoxxRequest, res: FoxxResponse) => Promise<unknown> | undefined

// Only real promises count: the result of a joi validation has a `then` too, and arrow functions
// in old services return such things by accident.
export const asPromise = (result: unknown): Promise<unknown> | undefined =>
  typeof result === 'object' && types.isPromise(result) ? result : undefined

/** Runs the rest of the chain and then `finish`, without making a synchronous chain asynchronous. */
export function afterNext(next: Next, finish: () => unknown): unknown {
  const pending = next()
  return pending ? pending.then(finish) : finish()
}

/** A `try` and `catch` that holds for a rejection too. */
export function catching(action: () => unknown, onError: (error: unknown) => void): unknown {
  try {
    const result = action()
    return result instanceof Downstream ? result.catch(onError) : asPromise(result)?.catch(onError)
  } catch (error) {
    return onError(error)
  }
}

export const endWith =
  (handler: Handler): Chain =>
  (req, res) =>
    asPromise(handler(req, res))

export const inSequence =
  (first: Chain, rest: Chain): Chain =>
  (req, res) => {
    const pending = first(req, res)
    return pending ? pending.then(() => rest(req, res)) : rest(req, res)
  }

/**
 * Middleware written for synchronous Foxx drops what `next()` returns. The response still waits
 * for the rest of the chain, and a failure there that the middleware never saw is the request's.
 */
export const wrapIn =
  (middleware: Middleware, rest: Chain): Chain =>
  (req, res) => {
    let downstream: Downstream | undefined
    const result = middleware(req, res, (error) => {
      if (error) throw error
      const pending = rest(req, res)
      return pending && (downstream = new Downstream(pending))
    })
    const own = asPromise(result)
    return own ? own.then(() => downstream?.unhandled()) : downstream?.pending
  }

/** What `next()` returns for an asynchronous rest: a promise that knows whether anyone took it up. */
class Downstream implements PromiseLike<void> {
  #taken = false

  constructor(readonly pending: Promise<unknown>) {
    pending.catch(ignore)
  }

  // oxlint-disable-next-line no-thenable
  then<A = void, B = never>(
    onDone?: (() => A | PromiseLike<A>) | null,
    onError?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    return this.#take().then(onDone, onError)
  }

  catch(onError: (error: unknown) => unknown): Promise<unknown> {
    return this.#take().catch(onError)
  }

  finally(onSettled: () => void): Promise<unknown> {
    return this.#take().finally(onSettled)
  }

  /** Settles with the rest of the chain, and fails only if the middleware could not have known. */
  unhandled(): Promise<unknown> {
    return this.#taken ? this.pending.catch(ignore) : this.pending
  }

  #take(): Promise<unknown> {
    this.#taken = true
    return this.pending
  }
}

function ignore(): void {}
