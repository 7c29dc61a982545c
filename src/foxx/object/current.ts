import { AsyncLocalStorage } from 'node:async_hooks'
import type { FoxxRequest, Middleware } from '../router/index.js'
import type { ObjectConfig } from './types.js'

type Globals = Partial<Record<'req' | 'res', unknown>>

interface CurrentRequest {
  readonly req: FoxxRequest
  readonly config: ObjectConfig
  /** Apart from `req`, because sloppy code assigns to these names. */
  readonly globals: Globals
}

const storage = new AsyncLocalStorage<CurrentRequest>()

export const currentRequest = (): CurrentRequest | undefined => storage.getStore()

/** Makes a request the current one for all that it runs, across awaits too. */
export function trackRequests(config: ObjectConfig): Middleware {
  if (!outsideRequests) defineGlobals()
  return (req, res, next) => storage.run({ req, config, globals: { req, res } }, next)
}

/** What other code on this thread has stored under the two names. */
let outsideRequests: Globals | undefined

function defineGlobals(): void {
  const { req, res } = globalThis as Globals
  const outside = (outsideRequests = { req, res })
  const globals = (): Globals => currentRequest()?.globals ?? outside
  for (const name of ['req', 'res'] as const) {
    Reflect.defineProperty(globalThis, name, {
      configurable: true,
      get: () => globals()[name],
      set(value: unknown) {
        globals()[name] = value
      },
    })
  }
}
