import { describeFunctions, describeSyntax } from '../../aql/index.js'
import { tokenize } from '../../aql/syntax/lexer.js'
import { locatedError } from '../../aql/syntax/located-error.js'
import type { WriteOptions } from '../../backend/collection.js'
import type { Database } from '../../backend/database.js'
import type { QueryRequest } from '../../backend/queries.js'
import type { UserFunctions } from '../../backend/user-functions.js'
import { BoundedMap } from '../../values/bounded-map.js'
import { arangoError, errorText, notImplemented } from '../../values/errors.js'
import { isObject, type ValueObject } from '../../values/value.js'
import type { Dialect, Translation } from '../dialect.js'
import { obstacleTo } from './functions.js'
import { collectionIn, Rewrite, type Surroundings } from './rewrite.js'

const MAX_REWRITES = 1000

const INDEX_SUCCESSORS = new Map([
  ['hash', 'persistent'],
  ['skiplist', 'persistent'],
  ['geo1', 'geo'],
  ['geo2', 'geo'],
  ['zkd', 'mdi'],
])

const USER_FUNCTIONS: UserFunctions = {
  list: () => [],
  register() {
    throw notImplemented('user-defined AQL functions, which ArangoDB 4 has removed')
  },
  unregister(name) {
    throw arangoError('QUERY_FUNCTION_NOT_FOUND', errorText('QUERY_FUNCTION_NOT_FOUND', name))
  },
  unregisterGroup: () => 0,
}

/** Says all that 3.12's API says with what ArangoDB 4 still has. 3.12 understands the result too. */
export class Arangodb4 implements Dialect {
  readonly userFunctions = USER_FUNCTIONS
  readonly parse = describeSyntax
  readonly #rewrites = new BoundedMap<string, Rewrite>(MAX_REWRITES)

  constructor(readonly collectionName: Dialect['collectionName']) {}

  readonly builtinFunctions = (): ValueObject[] =>
    describeFunctions().filter(({ name }) => !obstacleTo(name as string))

  collectionProperties({ minReplicationFactor, ...properties }: ValueObject): ValueObject {
    return minReplicationFactor === undefined
      ? properties
      : { writeConcern: minReplicationFactor, ...properties }
  }

  index(definition: ValueObject): ValueObject {
    const { type } = definition
    if (type === 'fulltext')
      throw notImplemented('fulltext indexes, which ArangoDB 4 has removed; use an inverted index or a view')
    const successor = typeof type === 'string' && INDEX_SUCCESSORS.get(type)
    return successor ? { ...definition, type: successor } : definition
  }

  writeOptions({ isRestore, skipDocumentValidation, ...options }: WriteOptions): WriteOptions {
    if (isRestore || skipDocumentValidation)
      throw notImplemented('isRestore and skipDocumentValidation, which the API of ArangoDB 4 does not have')
    return options
  }

  query(database: Database, request: QueryRequest): Translation {
    const rewrite = this.#rewriteOf(request.query)
    const [obstacle] = rewrite.obstacles
    if (obstacle) throw locatedError('NOT_IMPLEMENTED', obstacle.message, request.query, obstacle.offset)

    const given = isObject(request.bindVars) ? request.bindVars : {}
    const surroundings = this.#surroundings(database, given)
    const query = rewrite.apply(surroundings)
    // The server refuses a value for a parameter that the rewrite has taken out.
    const kept = query === request.query ? rewrite.parameters : parametersIn(query)
    const bindVars = Object.entries(given)
      .filter(([name]) => kept.has(name) || !rewrite.parameters.has(name))
      .map(([name, value]) => [
        name,
        name.startsWith('@') && typeof value === 'string' ? surroundings.collectionName(value) : value,
      ])
    const written = rewrite.writes.filter(
      (node) => node.kind === 'collection' || typeof given[node.name] === 'string',
    )
    return {
      request: {
        ...request,
        query,
        bindVars: isObject(request.bindVars) ? Object.fromEntries(bindVars) : request.bindVars,
      },
      writes: written.map((node) => surroundings.collectionName(collectionIn(node, surroundings) ?? '')),
    }
  }

  #rewriteOf(text: string): Rewrite {
    const rewrite = this.#rewrites.get(text) ?? new Rewrite(text)
    this.#rewrites.set(text, rewrite)
    return rewrite
  }

  #surroundings(database: Database, bindVars: Record<string, unknown>): Surroundings {
    return {
      collectionName: (name) => this.collectionName(database.name, name),
      boundName(parameter) {
        const value = bindVars[parameter]
        if (typeof value === 'string') return value
        const fault = value === undefined ? 'QUERY_BIND_PARAMETER_MISSING' : 'QUERY_BIND_PARAMETER_TYPE'
        throw arangoError(fault, errorText(fault, parameter))
      },
      geoIndex(collection) {
        const index = database
          .collection(collection)
          .indexes()
          .find(({ type }) => type.startsWith('geo'))
        if (!index)
          throw arangoError('QUERY_GEO_INDEX_MISSING', errorText('QUERY_GEO_INDEX_MISSING', collection))
        return index
      },
    }
  }
}

const parametersIn = (query: string): Set<string> =>
  new Set(tokenize(query).flatMap(({ kind, text }) => (kind === 'parameter' ? text : [])))
