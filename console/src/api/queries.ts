import type { Json, JsonObject } from '../lib/json.js'
import type { Database } from './database.js'
import { path } from './http.js'
import { session } from './session.js'

const BATCH_SIZE = 5000
const CURSOR_TTL_SECONDS = 300

/** The list of running queries cuts long ones short. */
const COMPARED_LENGTH = 1000

/** How many rows are fetched without being asked for more. */
export const ROWS_AT_ONCE = 100_000

export interface QueryRequest {
  query: string
  bindVars: JsonObject
}

export interface TrackedQuery extends QueryRequest {
  id: string
  user: string
  started: string
  runTime: number
}

export interface Expression {
  type?: string
  name?: string
  value?: Json
  subNodes?: Expression[]
}

export interface Variable {
  name: string
}

export interface PlanNode {
  id: number
  type: string
  estimatedCost: number
  estimatedNrItems: number
  collection?: string
  edgeCollections?: string[]
  indexes?: { type: string; fields: string[] }[] | JsonObject
  expression?: Expression
  condition?: Expression
  inVariable?: Variable
  inDocVariable?: Variable
  outVariable?: Variable
  vertexOutVariable?: Variable
  projections?: { path?: string[]; variable?: Variable }[]
  elements?: { inVariable: Variable; ascending: boolean }[]
  groups?: { inVariable: Variable; outVariable: Variable }[]
  aggregates?: { type: string; inVariable?: Variable; outVariable: Variable }[]
  offset?: number
  limit?: number
  options?: { minDepth?: number; maxDepth?: number }
}

export interface NodeFigures {
  id: number
  items: number
  /** Includes the time of all nodes before it. */
  runtime: number
}

export interface QueryDetails {
  warnings?: { message: string }[]
  plan?: { nodes: PlanNode[]; rules: string[] }
  /** Seconds by phase. */
  profile?: Record<string, number>
  stats?: { executionTime?: number; writesExecuted?: number; nodes?: NodeFigures[] }
}

export interface QueryResult extends QueryDetails {
  /** Undefined for a query that was only explained. */
  rows?: Json[]
  count?: number
  /** The cursor that holds the remaining rows. */
  cursor?: string | undefined
}

interface Batch {
  id?: string
  result: Json[]
  hasMore: boolean
  count?: number
  extra?: QueryDetails
}

const withBatch = (result: QueryResult, { id, result: rows, hasMore, count, extra }: Batch): QueryResult => ({
  count,
  ...result,
  ...extra,
  rows: (result.rows ?? []).concat(rows),
  cursor: hasMore ? id : undefined,
})

/** In batches, so that parsing never holds up the page. */
export async function fetchRows(db: Database, start: QueryResult, upTo: number): Promise<QueryResult> {
  let result = start
  while (result.cursor && (result.rows?.length ?? 0) < upTo) {
    result = withBatch(result, await db.call<Batch>('POST', path`/_api/cursor/${result.cursor}`))
  }
  return result
}

export async function runQuery(
  db: Database,
  request: QueryRequest,
  isProfiled: boolean,
): Promise<QueryResult> {
  const options = isProfiled ? { profile: 2 } : {}
  const body = { ...request, options, count: true, batchSize: BATCH_SIZE, ttl: CURSOR_TTL_SECONDS }
  return fetchRows(db, withBatch({}, await db.call<Batch>('POST', '/_api/cursor', { body })), ROWS_AT_ONCE)
}

export async function explainQuery(db: Database, body: QueryRequest): Promise<QueryResult> {
  const { plan, warnings } = await db.call<QueryDetails>('POST', '/_api/explain', { body })
  return { plan, warnings }
}

/** A cursor that has expired is closed already. */
export function closeCursor(db: Database, { cursor }: QueryResult): void {
  if (cursor) db.call('DELETE', path`/_api/cursor/${cursor}`).catch(() => {})
}

export const runningQueries = (db: Database): Promise<TrackedQuery[]> => db.get('/_api/query/current')

export const killQuery = (db: Database, id: string): Promise<unknown> =>
  db.call('DELETE', path`/_api/query/${id}`)

/** A query has no id until it answers. Ours is the user's one with its text that is nearest to its age. */
export async function stopQuery(db: Database, text: string, startedAt: number): Promise<void> {
  const { user } = session.value ?? {}
  const age = (performance.now() - startedAt) / 1000
  const isOurs = (tracked: TrackedQuery): boolean =>
    (user === undefined || tracked.user === user) &&
    tracked.query.slice(0, COMPARED_LENGTH) === text.slice(0, COMPARED_LENGTH)
  const [own] = (await runningQueries(db))
    .filter(isOurs)
    .sort((a, b) => Math.abs(a.runTime - age) - Math.abs(b.runTime - age))
  if (!own) throw new Error('The query is not among the running ones. It may have ended just now.')
  await killQuery(db, own.id)
}
