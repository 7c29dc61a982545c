import { ArangoError } from '../../values/errors.js'
import { ARANGODB_VERSION } from '../../values/version.js'
import { createPrint, formatValue } from '../console.js'
import type { ModuleContext } from '../registry.js'
import { currentScope } from '../scope.js'
import { time } from '../time.js'
import { aql, createAql } from './aql.js'
import { ArangoCollection } from './collection.js'
import { ArangoQueryCursor } from './cursor.js'
import { ArangoDatabase, createDb, type Db } from './db.js'
import { createErrorNumbers, createErrors } from './errors.js'
import { ArangoStatement } from './statement.js'

type QueryTag = (strings: readonly string[], ...values: unknown[]) => ArangoQueryCursor

/** A template tag that runs its query. Called with options, it gives a tag that uses them. */
function createQueryTag(db: Db): (first: unknown, ...values: unknown[]) => ArangoQueryCursor | QueryTag {
  const withOptions =
    (options: unknown): QueryTag =>
    (strings, ...values) =>
      db._query(aql(strings, ...values), options)
  return (first, ...values) =>
    Array.isArray(first) ? db._query(aql(first as string[], ...values)) : withOptions(first)
}

/** The exports of `@arangodb`. */
export function createArangodb(modules: ModuleContext): Record<string, unknown> {
  const db = createDb(currentScope, modules)
  const aqlTag = createAql()
  const print = createPrint(modules.log)
  return {
    db,
    aql: aqlTag,
    aqlQuery: aqlTag,
    query: createQueryTag(db),
    errors: createErrors(),
    ...createErrorNumbers(),
    ArangoError,
    ArangoCollection,
    ArangoDatabase,
    ArangoQueryCursor,
    ArangoStatement,
    time,
    print,
    output: print,
    printObject: print,
    inspect: formatValue,
    isServer: true,
    isClient: false,
    plainServerVersion: () => ARANGODB_VERSION,
  }
}
