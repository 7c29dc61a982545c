import { arangoError } from '../../values/errors.js'
import { expectText, optionalText } from '../arguments.js'
import { currentDatabase } from '../scope.js'

function nameOf(name: unknown): string {
  if (typeof name === 'string') return name
  throw arangoError('QUERY_FUNCTION_INVALID_NAME', 'the name of a user function must be a string')
}

function sourceOf(code: unknown): string {
  if (typeof code === 'string' || typeof code === 'function') return String(code)
  throw arangoError('QUERY_FUNCTION_INVALID_CODE', 'a user function must be a function or its source text')
}

/** The exports of `@arangodb/aql/functions`. */
export const createUserFunctions = (): object => ({
  /** Tells whether it replaced a function. */
  register: (name: unknown, code: unknown, isDeterministic?: unknown) =>
    !currentDatabase().functions.register(nameOf(name), sourceOf(code), Boolean(isDeterministic))
      .isNewlyCreated,
  unregister(name: unknown): true {
    currentDatabase().functions.unregister(nameOf(name))
    return true
  },
  unregisterGroup: (namespace: unknown) =>
    currentDatabase().functions.unregisterGroup(expectText(namespace, 'the namespace')),
  toArray: (namespace?: unknown) => currentDatabase().functions.list(optionalText(namespace)),
})
