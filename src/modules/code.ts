import { isBuiltin } from 'node:module'
import { compileFunction } from 'node:vm'
import { SYSTEM_DATABASE } from '../backend/backend.js'
import { messageOf } from '../values/errors.js'
import { badParameter } from './arguments.js'
import { requireBundled } from './bundled.js'
import { createGlobals } from './globals.js'
import type { ModuleContext } from './registry.js'
import { currentScope, type Scope } from './scope.js'

export const isAdministrator = ({ backend }: Scope): boolean =>
  backend.user === undefined || backend.users.accessLevel(backend.user, SYSTEM_DATABASE) === 'rw'

function requireOutsideService(name: string, modules: ModuleContext): unknown {
  if (modules.has(name)) return modules.require(name)
  if (isBuiltin(name)) return requireBundled(name)
  const { host } = currentScope()
  return host.require ? host.require(name) : modules.require(name)
}

function compile(body: string, names: string[], filename: string): (...args: unknown[]) => unknown {
  try {
    return compileFunction(body, names, { filename }) as (...args: unknown[]) => unknown
  } catch (error) {
    throw badParameter(`the code of the ${filename} is not valid JavaScript: ${messageOf(error)}`)
  }
}

export function assertValidCode(body: string, filename: string): void {
  compile(body, ['params'], filename)
}

/** Compiles code that arrives as text, such as a task's. It sees `params`, `require` and the globals. */
export function compileCode(
  body: string,
  filename: string,
  modules: ModuleContext,
): (params: unknown) => unknown {
  const names = {
    ...createGlobals(modules),
    require: (name: string) => requireOutsideService(name, modules),
  }
  // An inner function, so that the code may declare a `console` or `print` of its own.
  const outer = compile(`return function (params) {${body}\n}`, Object.keys(names), filename)
  return outer(...Object.values(names)) as (params: unknown) => unknown
}
