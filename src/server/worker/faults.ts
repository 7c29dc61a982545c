import { inspect } from 'node:util'

/** For the log: with the stack, and safe for whatever a service may throw. */
export const describeFault = (thrown: unknown): string => inspect(thrown, { depth: 1, customInspect: false })
