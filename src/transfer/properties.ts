import { randomUUID } from 'node:crypto'
import { unavailableFunctions } from '../aql/functions/unavailable.js'
import { parseQuery } from '../aql/syntax/parse.js'
import { descendantsOf } from '../aql/syntax/walk.js'
import type { Collection } from '../backend/collection.js'
import type { Database } from '../backend/database.js'
import { recreate } from '../backend/structure.js'
import { ArangoError } from '../values/errors.js'
import type { IncomingCollection } from './incoming.js'
import type { Reporter } from './reporter.js'
import { isRefusal } from './site.js'

/** Makes the collection, empty, under `name`. A refusal says which collection it is about. */
export function createAs(database: Database, incoming: IncomingCollection, name = incoming.name): Collection {
  try {
    return recreate(database, name, incoming.structure)
  } catch (error) {
    if (!isRefusal(error)) throw error
    const errorMessage = `cannot create '${incoming.name}' in '${database.name}': ${error.message}`
    throw new ArangoError({ code: error.code, errorNum: error.errorNum, errorMessage })
  }
}

/** Only the server can tell whether it takes a schema or a computed value, so it is asked under another name. */
export const assertCreatable = (database: Database, incoming: IncomingCollection): void =>
  createAs(database, incoming, `trial-${randomUUID()}`).drop({})

/** Such a computed value is accepted, and would show its fault only at the first write. */
export function noteLackingFunctions(collection: Collection, reporter: Reporter): void {
  const computed = (collection.properties().computedValues ?? []) as { name: string; expression: string }[]
  for (const { name, expression } of computed) {
    const nodes = [...descendantsOf(parseQuery(expression).operations)]
    const lacking = unavailableFunctions.find((callee) =>
      nodes.some(({ node }) => node.kind === 'call' && node.name === callee.name),
    )
    if (!lacking) continue
    reporter.note(
      `the computed value '${name}' of '${collection.info().name}' calls ${lacking.name}(), which Reynard lacks. Writes that compute it fail until you change the collection's computedValues`,
    )
  }
}
