declare module 'object-foxx' {
  import type { IndexDefinition } from '@arangodb'
  import type { Middleware, Request, Response, Router, Schema } from '@arangodb/foxx/router'

  /** A route's `func`, or a condition. Its result decides the status. */
  export type RouteFunction = (req: Request, res: Response, config: Config) => unknown

  /** AQL text, or the key of a query in `config.AQL`. */
  export type QueryReference = string | { key: string }

  export type JsonSchema = Record<string, unknown>

  export type Input = Schema | JsonSchema | { schema: Schema | JsonSchema; info?: string; required?: boolean }

  type Verb = 'get' | 'post' | 'put' | 'patch' | 'delete' | 'head' | 'options' | 'all'

  export type RouteObject = {
    method: Verb | Uppercase<Verb> | Capitalize<Verb>
    path: string
    name?: string
    conditions?: string[] | string
    condition?: string[] | string
    request?: Partial<Record<'path' | 'query' | 'headers', Record<string, Input>>> & { body?: Input }
    /** The first entry whose schema fits the result gives the status. */
    response?: { status: number; schema?: Schema | JsonSchema; info?: string }[]
    info?: { summary?: string; description?: string; tags?: string[] }
  } & ({ func: RouteFunction; aql?: never } | { aql: QueryReference; single?: boolean; func?: never })

  export interface Config {
    AQL?: Record<string, string> | string[]
    use?: Middleware[]
    conditions?: Record<string, RouteFunction | QueryReference> | RouteFunction[]
    servicePath?: string
    collections?: Record<string, { type?: 'document' | 'edge'; indexes?: IndexDefinition[] }>
  }

  export function main(routes: RouteObject[], config?: Config, router?: Router): Router

  /** The query can read `@query`, `@path`, `@headers` and `@body`. */
  export function AQL<Row = any>(query: QueryReference, values?: Record<string, unknown>): Row[]

  type Alias =
    | 'any'
    | 'array'
    | 'bool'
    | 'boolean'
    | 'float'
    | 'int'
    | 'num'
    | 'number'
    | 'obj'
    | 'object'
    | 'str'
    | 'string'

  export function joiAliases(): Record<Alias, (...args: any[]) => any>
}
