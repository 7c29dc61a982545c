import type { UserFunction } from '../../aql/data-source.js'
import { type Collection } from '../../backend/collection.js'
import type { Database } from '../../backend/database.js'
import { USER_FUNCTIONS } from '../../backend/system-collections.js'
import type { UserFunctionInfo, UserFunctions } from '../../backend/user-functions.js'
import { resultOf } from '../../backend/write-outcome.js'
import { arangoError } from '../../values/errors.js'
import type { Document } from '../../values/value.js'
import { cacheOfCollection } from '../collection-cache.js'
import { CompiledFunction, evaluateCode, type Environment, type RequireModule } from './compile.js'

export type { RequireModule }

const NAME = /^[a-z0-9]\w*(::\w+)+$/i
const NAMESPACE = /^\w+(::\w+)*(::)?$/

const requireNothing: RequireModule = (id) => {
  throw arangoError('MODULE_NOT_FOUND', `cannot locate module '${id}'`)
}

/** The user functions of a database, stored as ArangoDB stores them: by upper-case name, the code in parentheses. */
export class StoredFunctions implements UserFunctions {
  readonly #environment: Environment
  readonly #byKey: () => ReadonlyMap<string, CompiledFunction>

  constructor(
    private readonly database: Database,
    { require = requireNothing, run = (call) => call() }: Partial<Environment>,
  ) {
    this.#environment = { require, run }
    this.#byKey = cacheOfCollection(
      database,
      USER_FUNCTIONS,
      (documents) =>
        new Map(
          documents.map((stored) => [stored._key, new CompiledFunction(infoOf(stored), this.#environment)]),
        ),
    )
  }

  find(upperCaseName: string): UserFunction | undefined {
    return this.#byKey().get(upperCaseName)
  }

  list(namespace = ''): UserFunctionInfo[] {
    const prefix = namespace === '' ? '' : keyPrefixOf(namespace)
    return [...this.#byKey()].filter(([key]) => key.startsWith(prefix)).map(([, { info }]) => ({ ...info }))
  }

  register(name: string, code: string, isDeterministic = false): { isNewlyCreated: boolean } {
    const document = {
      _key: keyOf(name),
      name,
      code: `(${code.trim().replace(/;$/, '')}\n)`,
      isDeterministic,
    }
    return this.database.transactions.atomically([USER_FUNCTIONS], () => {
      // Checking the code runs it, so it comes after the transaction has proved the user's right to write.
      evaluateCode({ name, code, isDeterministic }, this.#environment, () => {})
      const [known] = this.#stored().read([document._key])
      resultOf(this.#stored().insert([document], { overwriteMode: 'replace' }))
      return { isNewlyCreated: known === undefined }
    })
  }

  unregister(name: string): void {
    const key = keyOf(name)
    if (!this.find(key))
      throw arangoError('QUERY_FUNCTION_NOT_FOUND', `there is no user function named '${name}'`)
    resultOf(this.#stored().remove([key]))
  }

  unregisterGroup(namespace: string): number {
    const prefix = keyPrefixOf(namespace)
    return this.database.transactions.atomically([USER_FUNCTIONS], () => {
      const keys = [...this.#byKey().keys()].filter((key) => key.startsWith(prefix))
      return this.#stored()
        .remove(keys)
        .map((outcome) => resultOf([outcome])).length
    })
  }

  #stored(): Collection {
    return this.database.collection(USER_FUNCTIONS)
  }
}

function keyOf(name: string): string {
  if (NAME.test(name)) return name.toUpperCase()
  throw arangoError(
    'QUERY_FUNCTION_INVALID_NAME',
    `invalid user function name '${name}': expected namespace::name`,
  )
}

function keyPrefixOf(namespace: string): string {
  if (NAMESPACE.test(namespace)) return `${namespace.replace(/::$/, '').toUpperCase()}::`
  throw arangoError('QUERY_FUNCTION_INVALID_NAME', `invalid user function namespace '${namespace}'`)
}

const infoOf = ({ _key, name, code, isDeterministic }: Document): UserFunctionInfo => ({
  name: typeof name === 'string' ? name : _key,
  code: typeof code === 'string' ? code.replace(/^\((.*)\n\)$/s, '$1') : '',
  isDeterministic: isDeterministic === true,
})
