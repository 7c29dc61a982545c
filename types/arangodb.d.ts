declare module '@arangodb' {
  export interface Metadata {
    _key: string
    _id: string
    _rev: string
  }

  export type Attributes = Record<string, any>
  export type Document<T = Attributes> = T & Metadata
  export type Edge<T = Attributes> = Document<T & { _from: string; _to: string }>

  /** A key, an ID, or an object that holds one. With a `_rev`, the document must have that revision. */
  export type Selector = string | { _key: string; _rev?: string } | { _id: string; _rev?: string }

  export interface WriteOptions {
    waitForSync?: boolean
    returnNew?: boolean
    returnOld?: boolean
    overwrite?: boolean
    overwriteMode?: 'conflict' | 'ignore' | 'replace' | 'update'
    keepNull?: boolean
    mergeObjects?: boolean
    versionAttribute?: string
  }

  export type Written<T, Options> = Metadata &
    (Options extends { returnNew: true } ? { new: Document<T> } : unknown) &
    (Options extends { returnOld: true } ? { old: Document<T> } : unknown)

  /** What a batch holds in the place of an entry that failed. */
  export interface Failure {
    error: true
    errorNum: number
    errorMessage: string
  }

  export interface IndexDefinition {
    type: 'persistent' | 'ttl' | 'geo' | 'fulltext' | 'mdi' | 'mdi-prefixed' | 'hash' | 'skiplist'
    fields: string[]
    name?: string
    unique?: boolean
    sparse?: boolean
    expireAfter?: number
    geoJson?: boolean
    [option: string]: unknown
  }

  export interface Index {
    id: string
    name: string
    type: string
    fields: string[]
    [detail: string]: unknown
  }

  export interface CollectionProperties {
    waitForSync?: boolean
    keyOptions?: { type?: 'traditional' | 'autoincrement' | 'uuid' | 'padded'; allowUserKeys?: boolean }
    schema?: { rule: object; level?: 'none' | 'new' | 'moderate' | 'strict'; message?: string } | null
    changeFeed?: boolean
    changeFeedRetention?: number
    [property: string]: unknown
  }

  export type Change<T = Attributes> = { sequence: number; time: number } & (
    | { type: 'insert' | 'update' | 'remove'; key: string; rev: string; document: Document<T> }
    | { type: 'truncate' }
  )

  export interface Cursor<Row = any> extends Iterable<Row> {
    hasNext(): boolean
    next(): Row | undefined
    toArray(): Row[]
    count(): number | undefined
    dispose(): void
  }

  export interface QueryCursor<Row = any> extends Cursor<Row> {
    getExtra(): { stats: Record<string, number>; warnings: { code: number; message: string }[] }
  }

  export interface SimpleQuery<Row> extends Cursor<Row> {
    skip(count: number): SimpleQuery<Row>
    limit(count: number): SimpleQuery<Row>
  }

  type Insertable<T> = T & Partial<Metadata>
  type Example<T> = Partial<Document<T>> | Attributes

  export interface Collection<T = Attributes> {
    readonly isArangoCollection: true
    name(): string
    /** 2 for documents and 3 for edges. */
    type(): 2 | 3
    count(): number
    properties(changes?: CollectionProperties): CollectionProperties
    rename(name: string): void
    truncate(): void
    drop(): void

    ensureIndex(definition: IndexDefinition): Index & { isNewlyCreated: boolean }
    indexes(): Index[]
    dropIndex(index: string | Index): boolean

    document(selector: Selector): Document<T>
    document(selectors: Selector[]): (Document<T> | Failure)[]
    exists(selector: Selector): Metadata | false
    all(): SimpleQuery<Document<T>>
    any(): Document<T> | null
    toArray(): Document<T>[]
    byExample(example: Example<T>): SimpleQuery<Document<T>>
    firstExample(example: Example<T>): Document<T> | null
    edges(vertex: Selector | Selector[]): Edge<T>[]
    inEdges(vertex: Selector | Selector[]): Edge<T>[]
    outEdges(vertex: Selector | Selector[]): Edge<T>[]

    insert<const O extends WriteOptions>(documents: Insertable<T>[], options?: O): (Written<T, O> | Failure)[]
    insert<const O extends WriteOptions>(document: Insertable<T>, options?: O): Written<T, O>
    save: this['insert']
    update<const O extends WriteOptions>(
      selectors: Selector[],
      changes: Partial<T>[],
      options?: O,
    ): (Written<T, O> | Failure)[]
    update<const O extends WriteOptions>(selector: Selector, changes: Partial<T>, options?: O): Written<T, O>
    replace<const O extends WriteOptions>(
      selectors: Selector[],
      documents: T[],
      options?: O,
    ): (Written<T, O> | Failure)[]
    replace<const O extends WriteOptions>(selector: Selector, document: T, options?: O): Written<T, O>
    remove<const O extends WriteOptions>(selectors: Selector[], options?: O): (Written<T, O> | Failure)[]
    remove<const O extends WriteOptions>(selector: Selector, options?: O): Written<T, O>
    updateByExample(example: Example<T>, changes: Partial<T>): number
    replaceByExample(example: Example<T>, document: T): number
    removeByExample(example: Example<T>): number

    /** Needs the property `changeFeed`. Without `since`, it starts at the moment of the call. */
    changes(options?: { since?: number; signal?: AbortSignal }): AsyncIterableIterator<Change<T>>
    lastChange(): number
  }

  export interface Query {
    query: string
    bindVars: Record<string, unknown>
  }

  export interface QueryOptions {
    stream?: boolean
    fullCount?: boolean
    failOnWarning?: boolean
    maxRuntime?: number
    memoryLimit?: number
    [option: string]: unknown
  }

  type CollectionNames = string | Collection<any> | (string | Collection<any>)[]

  export interface Transaction<Result, Params> {
    collections: Partial<Record<'read' | 'write' | 'exclusive', CollectionNames>>
    /** Must be synchronous. */
    action(params: Params): Result extends PromiseLike<unknown> ? never : Result
    params?: Params
    waitForSync?: boolean
    lockTimeout?: number
  }

  export interface Database {
    _name(): string
    _collection<T = Attributes>(name: string): Collection<T> | null
    _collections(): Collection[]
    _create<T = Attributes>(name: string, properties?: CollectionProperties): Collection<T>
    _createDocumentCollection: this['_create']
    _createEdgeCollection: this['_create']
    _drop(name: string): void
    _truncate(name: string): void
    _document<T = Attributes>(id: Selector): Document<T>
    _exists(id: Selector): Metadata | false
    _update(id: Selector, changes: Attributes, options?: WriteOptions): Metadata
    _replace(id: Selector, document: Attributes, options?: WriteOptions): Metadata
    _remove(id: Selector, options?: WriteOptions): Metadata
    _query<Row = any>(query: string, bindVars?: Attributes, options?: QueryOptions): QueryCursor<Row>
    _query<Row = any>(query: Query, options?: QueryOptions): QueryCursor<Row>
    _executeTransaction<Result, Params = undefined>(transaction: Transaction<Result, Params>): Result
  }

  export type QueryTag = <Row = any>(strings: TemplateStringsArray, ...values: unknown[]) => QueryCursor<Row>

  export class ArangoError extends Error {
    readonly isArangoError: true
    errorNum: number
    errorMessage: string
    /** The HTTP status. */
    code: number
  }

  export const db: Database
  /** Runs a query whose interpolated values are bind values. */
  export const query: QueryTag & ((options: QueryOptions) => QueryTag)
  export const aql: {
    (strings: TemplateStringsArray, ...values: unknown[]): Query
    /** Goes into the query as text. Never give it what a client sent. */
    literal(text: unknown): { toAQL(): string }
    join(values: readonly unknown[], separator?: string): Query
  }
  export const errors: Record<`ERROR_${string}`, { code: number; message: string }>
  /** Seconds since 1970. */
  export function time(): number
}
