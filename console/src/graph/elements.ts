import type { Database } from '../api/database.js'
import { isObject, type Json, type JsonObject } from '../lib/json.js'

/** Beyond these a picture shows nothing more, and its layout holds up the page. */
const MAX_VERTICES = 300
const MAX_EDGES = 1500

const MAX_SEARCH_DEPTH = 4
const LABEL_ATTRIBUTES = ['name', 'label', 'title', '_key']

export type Edge = JsonObject & { _from: string; _to: string }

export interface Elements {
  /** By id. Of a vertex that only an edge names, just `_id` is known. */
  vertices: Map<string, JsonObject>
  edges: Map<Json, Edge>
  isPartial: boolean
}

const isEdge = (value: JsonObject): value is Edge =>
  typeof value._from === 'string' && typeof value._to === 'string'

/** The edges and vertices within values, such as paths, added to those of `known`. */
export function elementsOf(values: Json[], known?: Elements): Elements {
  const vertices = new Map(known?.vertices)
  const edges = new Map(known?.edges)
  let isPartial = false

  function admit(...ids: string[]): boolean {
    const added = ids.filter((id) => !vertices.has(id))
    const fits = vertices.size + added.length <= MAX_VERTICES && edges.size < MAX_EDGES
    if (fits) for (const _id of added) vertices.set(_id, { _id })
    else isPartial = true
    return fits
  }

  function visit(value: Json, depth: number): void {
    if (typeof value !== 'object' || value === null || depth > MAX_SEARCH_DEPTH) return
    if (isObject(value) && isEdge(value)) {
      if (admit(value._from, value._to)) edges.set(value._id ?? `${value._from} ${value._to}`, value)
    } else if (isObject(value) && typeof value._id === 'string') {
      if (admit(value._id)) vertices.set(value._id, value)
    } else {
      for (const inner of Object.values(value)) visit(inner, depth + 1)
    }
  }

  for (const value of values) visit(value, 0)
  return { vertices, edges, isPartial }
}

/** Reads the vertices that only edges have named. Those that are gone or closed to the user keep their id. */
export async function withVertices(db: Database, elements: Elements): Promise<Elements> {
  const ids = [...elements.vertices].filter(([, vertex]) => vertex._key === undefined).map(([id]) => id)
  if (ids.length === 0) return elements
  const found = await db.rows<Json>('FOR v IN DOCUMENT(@ids) RETURN v', { ids }).catch(() => [])
  return { ...elementsOf(found, elements), isPartial: elements.isPartial }
}

export const collectionOf = (id: string): string => id.split('/')[0] ?? ''

export function labelOf(id: string, vertex: JsonObject): string {
  const label = LABEL_ATTRIBUTES.map((name) => vertex[name]).find(
    (value) => typeof value === 'string' && value !== '',
  )
  return typeof label === 'string' ? label : id.slice(id.indexOf('/') + 1)
}
