import type { Database } from '../../backend/database.js'
import type { GraphView, Link } from '../../backend/graph-analysis/index.js'
import { edgeCollectionsOf, vertexCollectionsOf, type GraphInfo } from '../../backend/graphs.js'
import { findById, parseDocument } from '../arangodb/document-reads.js'

const SIDES = { outbound: ['out'], inbound: ['in'], any: ['out', 'in'] } as const

function remembering<T>(read: (id: string) => T): (id: string) => T {
  const known = new Map<string, T>()
  return (id) => {
    if (!known.has(id)) known.set(id, read(id))
    return known.get(id) as T
  }
}

/** A graph for the length of one analysis: it remembers what it has read. */
export const viewOf = (database: Database, graph: GraphInfo): GraphView => ({
  vertexCollections: vertexCollectionsOf(graph),
  edgeCollections: edgeCollectionsOf(graph),
  *documents(collection) {
    for (const text of database.collection(collection).scan()) yield parseDocument(text)
  },
  find: remembering((id) => findById(database, id)),
  links: (names, direction) =>
    remembering((id) =>
      names.flatMap((name) =>
        SIDES[direction].flatMap((side) =>
          database
            .collection(name)
            .edges([id], side)
            .map(parseDocument)
            .map((edge): Link => ({ edge, neighbor: edge[side === 'out' ? '_to' : '_from'] as string })),
        ),
      ),
    ),
  checkpoint() {},
})
