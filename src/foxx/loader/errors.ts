import { relative, sep } from 'node:path'
import { inspect } from 'node:util'
import { isWithin } from '../../modules/fs/paths.js'
import { arangoError, errorNumOf, type ArangoError } from '../../values/errors.js'

/** npm packages test `code` to skip an optional dependency, and services test `errorNum`. */
export class ModuleNotFoundError extends Error {
  readonly code = 'MODULE_NOT_FOUND'
  readonly errorNum = errorNumOf('MODULE_NOT_FOUND')

  constructor(name: string, hint = '') {
    super(`Cannot find module '${name}'${hint}`)
  }
}

export class ModuleSyntaxError extends SyntaxError {
  readonly errorNum = errorNumOf('MODULE_SYNTAX_ERROR')

  constructor(
    reason: string,
    file: string,
    readonly line: number,
  ) {
    super(reason)
    this.stack = `SyntaxError: ${reason}\n    at ${file}:${line}:1`
  }
}

const describeThrown = (thrown: unknown): string =>
  thrown instanceof Error || typeof thrown === 'string' ? String(thrown) : inspect(thrown)

export const stackOf = (thrown: unknown): string =>
  thrown instanceof Error && thrown.stack ? thrown.stack : describeThrown(thrown)

/** The innermost place in the service's files, such as `routes/users.js:12`; its own files come first. */
function placeOf(thrown: unknown, folder: string): string | undefined {
  const frames = stackOf(thrown).matchAll(/^\s+at (?:async )?(?:.*? \()?(.+?):(\d+):\d+\)?$/gm)
  const places = [...frames]
    .filter(([, file = '']) => file.startsWith(folder) && isWithin(folder, file))
    .map(([, file = '', line]) => `${relative(folder, file).replaceAll(sep, '/')}:${line}`)
  return places.find((place) => !place.includes('node_modules/')) ?? places[0]
}

/** What a client is told when an entry file of a service fails. It holds no path of the server. */
export function moduleFailure(thrown: unknown, folder: string, entry: string, status?: number): ArangoError {
  const place = placeOf(thrown, folder) ?? entry
  const reason = describeThrown(thrown).replaceAll(folder + sep, '')
  const cause = thrown
  if (thrown instanceof ModuleNotFoundError) {
    return arangoError('MODULE_NOT_FOUND', `cannot locate module in ${place}: ${thrown.message}`, { cause })
  }
  if (thrown instanceof ModuleSyntaxError) {
    return arangoError('MODULE_SYNTAX_ERROR', `syntax error in module ${place}: ${thrown.message}`, { cause })
  }
  return arangoError('MODULE_FAILURE', `failed to invoke module ${place}: ${reason}`, { cause, status })
}
