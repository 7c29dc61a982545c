import { EDGE_COLLECTION, type IndexInfo } from '../../../backend/collection.js'
import type { Database } from '../../../backend/database.js'
import type { GraphInfo } from '../../../backend/graphs.js'
import type { QueryRequest } from '../../../backend/queries.js'
import { toValue } from '../../../values/json.js'
import { isObject, type Value, type ValueObject } from '../../../values/value.js'
import type { Report } from './plan.js'
import { reportText } from './text.js'

/** All that someone needs to plan a query elsewhere. */
export interface DebugPackage {
  query: Omit<QueryRequest, 'bindVars'> & { bindVars: Value }
  explain: Report
  graphs: GraphInfo[]
  collections: Record<
    string,
    { type: number; count: number; properties: ValueObject; indexes: IndexInfo[]; examples: Value[] }
  >
}

function anonymized(value: Value): Value {
  if (typeof value === 'string') return 'X'.repeat(value.length)
  if (Array.isArray(value)) return value.map(anonymized)
  return isObject(value)
    ? Object.fromEntries(Object.entries(value).map(([name, inner]) => [name, anonymized(inner)]))
    : value
}

export function packageOf(
  database: Database,
  { query, bindVars, options: given = {} }: QueryRequest,
): DebugPackage {
  const { examples, anonymize, ...options } = given
  const explain = database.queries.explain({ query, bindVars, options }) as Report
  const describe = (name: string): DebugPackage['collections'][string] => {
    const collection = database.collection(name)
    const sample = {
      query: 'FOR d IN @@name LIMIT @count RETURN d',
      bindVars: { '@name': name, count: Number(examples) || 0 },
    }
    const documents = database.queries.run(sample).take(Infinity)
    return {
      type: collection.info().type,
      count: collection.count(),
      properties: collection.properties(),
      indexes: collection.indexes(),
      examples: anonymize ? documents.map(anonymized) : documents,
    }
  }
  const { nodes = [], collections = [] } = explain.plan ?? explain.plans?.[0] ?? {}
  return {
    query: { query, bindVars: toValue(bindVars ?? {}), options },
    explain,
    graphs: database.graphs.list().filter(({ name }) => nodes.some(({ graph }) => graph === name)),
    collections: Object.fromEntries(collections.map(({ name }) => [name, describe(name)])),
  }
}

/** A script for the shell that builds the package's collections and explains its query. */
export function scriptOf({ query, explain, graphs, collections }: DebugPackage): string {
  const call = (target: string, ...args: unknown[]): string =>
    `${target}(${args.map((argument) => JSON.stringify(argument)).join(', ')});`
  const comment = (text: string): string => text.replace(/^/gm, '// ')
  const creations = Object.entries(collections).flatMap(([name, { type, count, indexes, examples }]) => {
    const collection = `db._collection(${JSON.stringify(name)})`
    return [
      comment(`${name} held ${count} documents`),
      call(type === EDGE_COLLECTION ? 'db._createEdgeCollection' : 'db._create', name),
      ...indexes
        .filter((index) => index.type !== 'primary' && index.type !== 'edge')
        .map(({ id, selectivityEstimate, ...index }) => call(`${collection}.ensureIndex`, index)),
      ...(examples.length > 0 ? [call(`${collection}.insert`, examples)] : []),
    ]
  })
  return [
    ...creations,
    ...graphs.map(({ name, edgeDefinitions, orphanCollections }) =>
      call('require("@arangodb/general-graph")._create', name, edgeDefinitions, orphanCollections),
    ),
    comment(reportText(query.query, explain)),
    call('db._explain', query),
  ].join('\n')
}
