import type { Backend } from '../../../backend/backend.js'
import type { Collection } from '../../../backend/collection.js'
import type { Database } from '../../../backend/database.js'
import type { Graphs } from '../../../backend/graphs.js'
import type { Queries, QueryCursor, QueryRequest } from '../../../backend/queries.js'
import { ArangoError } from '../../../values/errors.js'
import type { UndoLog } from './undo-log.js'

interface SyntaxNode {
  type: string
  name?: string
  subNodes?: SyntaxNode[]
}

/** The same backend, but whatever is removed through it from the log's database is recorded there. */
export function recording(backend: Backend, log: UndoLog): Backend {
  const overriding = <T extends object>(target: T, overrides: Partial<T>): T =>
    new Proxy(target, {
      get(_, name) {
        const value: unknown = Reflect.get(
          log.isOpen && Object.hasOwn(overrides, name) ? overrides : target,
          name,
        )
        return typeof value === 'function' ? (value.bind(target) as unknown) : value
      },
    })

  const collectionOf = (collection: Collection): Collection =>
    overriding(collection, {
      drop: (options) => log.aroundDrop([collection.info().name], () => collection.drop(options)),
      truncate: (options) => log.aroundTruncate(collection, () => collection.truncate(options)),
      rename: (name) => log.aroundRename(collection, name, () => collection.rename(name)),
      remove(selectors, options) {
        const outcomes = collection.remove(selectors, { ...options, returnOld: true })
        const removed = outcomes.flatMap((outcome) =>
          outcome instanceof ArangoError ? [] : (outcome.oldJson ?? []),
        )
        log.noteRemoved(collection.info().name, removed)
        if (options?.returnOld) return outcomes
        for (const outcome of outcomes) if (!(outcome instanceof ArangoError)) delete outcome.oldJson
        return outcomes
      },
    })

  const graphsOf = (graphs: Graphs): Graphs =>
    overriding(graphs, {
      drop: (name, options) =>
        log.aroundGraphChange(name, options?.dropCollections, () => graphs.drop(name, options)),
      removeVertexCollection: (name, collection, options) =>
        log.aroundGraphChange(name, options?.dropCollections, () =>
          graphs.removeVertexCollection(name, collection, options),
        ),
      removeEdgeDefinition: (name, collection, options) =>
        log.aroundGraphChange(name, options?.dropCollections, () =>
          graphs.removeEdgeDefinition(name, collection, options),
        ),
    })

  const queriesOf = (queries: Queries): Queries =>
    overriding(queries, {
      run(request) {
        const targets = removalTargets(queries, request)
        if (targets.length === 0) return queries.run(request)
        const runToEnd = (): QueryCursor =>
          queries.run({ ...request, options: { ...request.options, stream: false } })
        return targets.reduce((run, name) => () => log.aroundRemoval(name, run), runToEnd)()
      },
    })

  const databaseOf = (database: Database): Database =>
    overriding(database, {
      graphs: graphsOf(database.graphs),
      queries: queriesOf(database.queries),
      collections: () => database.collections().map(collectionOf),
      collection: (name) => collectionOf(database.collection(name)),
      createCollection: (name, properties) => collectionOf(database.createCollection(name, properties)),
      findCollection(name) {
        const collection = database.findCollection(name)
        return collection && collectionOf(collection)
      },
    })

  return overriding(backend, {
    database: (name) => (name === log.database ? databaseOf(backend.database(name)) : backend.database(name)),
  })
}

/** The collections that a query has a REMOVE for. */
function removalTargets(queries: Queries, { query, bindVars }: QueryRequest): string[] {
  if (!/remove/i.test(query)) return []
  const namesIn = ({ type, subNodes = [] }: SyntaxNode): unknown[] => {
    const target = type === 'remove' ? subNodes[1] : undefined
    if (!target?.name) return subNodes.flatMap(namesIn)
    return [target.type.includes('parameter') ? Reflect.get(Object(bindVars), target.name) : target.name]
  }
  const roots = queries.parse(query).ast as unknown as SyntaxNode[]
  return [...new Set(roots.flatMap(namesIn))].filter((name) => typeof name === 'string')
}
