import { isDeepStrictEqual } from 'node:util'
import { sha1 } from '../../modules/crypto/hashes.js'
import { ArangoError } from '../../values/errors.js'
import type { Document, ValueObject } from '../../values/value.js'
import { ensureCollection } from '../database.js'
import { bindNamesOf } from './queries.js'

const RESULTS_COLLECTION = 'ObjectFoxx-Main'

interface QueryFault extends ValueObject {
  errorNum: number
  message: string
  line: number
  column: number
}

export function faultOf(query: string): QueryFault | null {
  try {
    bindNamesOf(query)
    return null
  } catch (error) {
    if (!(error instanceof ArangoError)) throw error
    const [, line = 1, column = 1] = [...error.message.matchAll(/at position (\d+):(\d+)/g)].at(-1) ?? []
    return { errorNum: error.errorNum, message: error.message, line: Number(line), column: Number(column) }
  }
}

export const describeFault = ({ line, column, message }: QueryFault): string =>
  `line ${line}, column ${column}: ${message}`

/** Parses each query, stores the results, and gives a sentence for each fault. */
export function checkQueries(
  mount: string,
  servicePath: string,
  queries: ReadonlyMap<string, string>,
): string[] {
  const results = [...queries].map(([key, query]) => {
    const error = faultOf(query)
    const _key = sha1(JSON.stringify([mount, servicePath, key]))
    return { _key, mount, servicePath, key, query, valid: error === null, error }
  })
  if (results.length > 0) store(results, { mount, servicePath })
  return results.flatMap(({ key, error }) =>
    error ? `The query "${key}" fails at ${describeFault(error)}` : [],
  )
}

/** Every thread loads the service, and only the first finds anything to write. */
function store(results: readonly (ValueObject & { _key: string })[], owner: object): void {
  const collection = ensureCollection(RESULTS_COLLECTION)
  const documents = collection.byExample(owner).toArray() as Document[]
  const stored = new Map(documents.map(({ _id, _rev, ...result }) => [result._key, result]))
  for (const result of results) {
    if (!isDeepStrictEqual(stored.get(result._key), result))
      collection.insert(result, { overwriteMode: 'replace' })
    stored.delete(result._key)
  }
  if (stored.size > 0) collection.removeByKeys([...stored.keys()])
}
