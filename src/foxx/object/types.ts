import type { FoxxRequest, FoxxResponse, Middleware } from '../router/index.js'

/** A route's `func`, or a condition. */
export type RouteFunction = (req: FoxxRequest, res: FoxxResponse, config: ObjectConfig) => unknown

/** AQL text, or the key of a query in `config.AQL`. */
export type QueryReference = string | { key: string }

export interface RouteObject {
  method: string
  path: string
  name?: string
  func?: RouteFunction
  aql?: QueryReference
  /** Whether the result of `aql` is its first row instead of all rows. */
  single?: boolean
  request?: Partial<Record<'path' | 'query' | 'headers', Record<string, unknown>>> & { body?: unknown }
  response?: { status: number; schema?: unknown; info?: string }[]
  conditions?: string | string[]
  condition?: string | string[]
  info?: { summary?: string; description?: string; tags?: string[] }
}

interface CollectionDefinition {
  type?: 'document' | 'edge'
  indexes?: object[]
}

export interface ObjectConfig {
  AQL?: Record<string, string> | string[]
  use?: Middleware[]
  conditions?: Record<string, RouteFunction | QueryReference> | RouteFunction[]
  servicePath?: string
  collections?: Record<string, CollectionDefinition>
}
