import { Helper } from './helper.js'

/** A module's asynchronous functions, as functions that wait for their result. */
type Blocking<Module> = {
  readonly [Name in keyof Module]: Module[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Awaited<Result>
    : never
}

interface BridgeOptions {
  /** A last resort. The work itself goes on, so a module should also have timeouts of its own. */
  timeoutMs?: number
  /** For a module that must not go down with another one's crash. */
  hasOwnThread?: boolean
}

// A thread makes one blocking call at a time, so all its callers can share one helper.
const common: { helper?: Helper } = {}

/**
 * Runs the exports of the module at `url` on a helper thread while this thread waits. Arguments and
 * results are copied as by `structuredClone`, so a Buffer arrives as a Uint8Array. The module's state,
 * such as a connection, lasts from call to call. The helper starts with the first call.
 */
export function bridgeTo<Module>(
  url: URL,
  { timeoutMs = Infinity, hasOwnThread }: BridgeOptions = {},
): Blocking<Module> {
  const place: typeof common = hasOwnThread ? {} : common
  const callerOf =
    (name: string) =>
    (...args: unknown[]): unknown => {
      if (!place.helper || place.helper.hasEnded) place.helper = new Helper()
      return place.helper.call(url.href, name, args, timeoutMs)
    }
  return new Proxy({} as Blocking<Module>, {
    get: (_, name) => (typeof name === 'string' ? callerOf(name) : undefined),
  })
}
