import { AsyncLocalStorage } from 'node:async_hooks'
import { arangoError } from '../../values/errors.js'
import { isObject } from '../../values/value.js'
import type { Steps } from '../steps.js'
import type { Service } from './service.js'

// Several runs of asynchronous scripts may be under way at once, each with arguments of its own.
const running = new AsyncLocalStorage<{ service: Service; argv: unknown[] }>()

export function scriptArgumentsOf(service: Service): unknown[] {
  const run = running.getStore()
  return run?.service === service ? run.argv : service.defaultArguments
}

export const isLifecycleScript = (name: string): boolean => name === 'setup' || name === 'teardown'

export function scriptPathOf({ manifest: { scripts }, mount }: Service, name: string): string {
  const path = Object.hasOwn(scripts, name) ? scripts[name] : undefined
  if (path !== undefined) return path
  throw arangoError('SERVICE_UNKNOWN_SCRIPT', `the service at ${mount} has no script "${name}"`)
}

/** Runs a script file in the present scope and gives what it exports. It throws what the script throws. */
export function* runScriptFile(service: Service, path: string, argv: unknown[]): Steps<unknown> {
  const file = service.loader.resolveEntry(path)
  const { module, finished } = running.run({ service, argv }, () => service.loader.run(file))
  yield finished
  const { exports } = module
  return yield isObject(exports) && exports.__esModule && 'default' in exports ? exports.default : exports
}
