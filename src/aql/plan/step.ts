import type { WriteOptions } from '../../backend/collection.js'
import type { Document, Value } from '../../values/value.js'
import type { CollectionShape, IndexShape, Pages, ReadOptions } from '../data-source.js'
import type { CallContext } from '../functions/define.js'
import type { GraphSearch, Needs, SearchKind } from '../graph/index.js'
import type { AggregateName } from '../runtime/aggregates.js'
import type { Frame } from '../runtime/window.js'
import type { Expr, Variable } from './expression.js'

type Node<Kind extends string, Fields = unknown> = Readonly<{ kind: Kind } & Fields>

export type TermOperator = '==' | 'IN' | '<' | '<=' | '>' | '>='

/** One use of a sorted index. */
export interface IndexLookup {
  readonly index: IndexShape
  /** An `==` or `IN` for each of the first fields, then any bounds on the next one. */
  readonly terms: readonly Readonly<{ field: string; operator: TermOperator; value: Expr }>[]
}

/** The documents that any of the lookups finds, each once. */
export type IndexAccess = Node<'index', { lookups: readonly IndexLookup[]; reverse: boolean }>

/** A search in an index with a layout of its own, such as a geo index. */
export type SpecialAccess = Node<
  'special',
  {
    index: IndexShape
    /** What explain shows. It is not evaluated. */
    condition: Expr | undefined
    /** Evaluated each time the loop starts, and passed to `open`. */
    args: readonly Expr[]
    /** Gives each document once. It counts what it reads as `scannedIndex`. */
    open(context: CallContext, args: Value[], options: ReadOptions): Pages<Document>
  }
>

export interface ScanHints {
  readonly indexNames: readonly string[]
  readonly isForced: boolean
  readonly disableIndex: boolean
  readonly maxProjections: number | undefined
}

export interface Projection {
  readonly path: readonly string[]
  readonly out: Variable
}

export type Scan = Node<
  'scan',
  {
    collection: CollectionShape
    out: Variable
    access: Node<'full'> | IndexAccess | SpecialAccess
    hints: ScanHints
    /** With projections, their variables are set in place of `out`. */
    projections?: readonly Projection[]
    /** With projections, it may be set to what a later step needs to read the whole document. */
    position?: Variable
    /** A later LIMIT that is likely to end the scan. */
    limit?: Range
  }
>

/** Holds for `path.edges[position]` or `path.vertices[position]`, or without a position for all of them. */
export interface PathFilter {
  readonly part: 'edges' | 'vertices'
  readonly position: number | undefined
  readonly element: Variable
  readonly condition: Expr
}

export type GraphStep = Node<
  'graph',
  {
    searchKind: SearchKind
    search: Omit<GraphSearch, 'needs'>
    graphName: string | undefined
    vertexCollections: readonly string[]
    from: Expr
    to: Expr | undefined
    vertex: Variable | undefined
    edge: Variable | undefined
    path: Variable | undefined
    prune: Expr | undefined
    filters: readonly PathFilter[]
    attributes?: Needs['attributes']
  }
>

interface Assignment {
  readonly out: Variable
  readonly value: Expr
}

export interface Aggregate extends Assignment {
  readonly name: AggregateName
}

export interface SortKey {
  readonly value: Expr
  readonly ascending: boolean
}

/** Both depend on bind values at most. */
interface Range {
  readonly offset: Expr
  readonly count: Expr
}

export interface WriteSettings extends WriteOptions {
  readonly ignoreErrors: boolean
}

interface WriteFields {
  collection: CollectionShape
  settings: WriteSettings
  old: Variable | undefined
  new: Variable | undefined
}

export type Write = Node<
  'write',
  WriteFields & {
    action: 'insert' | 'update' | 'replace' | 'remove'
    key: Expr | undefined
    document: Expr | undefined
  }
>

export type Upsert = Node<
  'upsert',
  WriteFields & { action: 'update' | 'replace'; lookup: Expr; insert: Expr; change: Expr; old: Variable }
>

export type Enumerate = Node<'enumerate', { out: Variable; list: Expr }>
export type Let = Node<'let', Assignment>
type Filter = Node<'filter', { condition: Expr }>
/** With a `limit`, only the rows up to its end are kept. */
export type Sort = Node<'sort', { keys: readonly SortKey[]; limit?: Range }>
export type Limit = Node<'limit', Range & { fullCount: boolean }>
/** The groups come in the order of their first rows. */
export type Collect = Node<'collect', { groups: readonly Assignment[]; aggregates: readonly Aggregate[] }>
export type Window = Node<
  'window',
  { range: Expr | undefined; frame: Frame; aggregates: readonly Aggregate[] }
>
/** Loops over those rows of `build` whose `key` equals `probe`. */
export type HashJoin = Node<'hash-join', { build: readonly Step[]; key: Expr; probe: Expr }>
type Materialize = Node<'materialize', { collection: CollectionShape; position: Expr; out: Variable }>
export type Return = Node<'return', { value: Expr; distinct: boolean }>

/** A query is a list of steps. Each takes the rows of the one before; the first takes one empty row. */
export type Step =
  | Scan
  | Enumerate
  | GraphStep
  | HashJoin
  | Materialize
  | Let
  | Filter
  | Sort
  | Limit
  | Collect
  | Window
  | Write
  | Upsert
  | Return

export const filter = (condition: Expr): Filter => ({ kind: 'filter', condition })

export const assign = (out: Variable, value: Expr): Let => ({ kind: 'let', out, value })

export const isLoop = ({ kind }: Step): boolean =>
  kind === 'scan' || kind === 'enumerate' || kind === 'graph' || kind === 'hash-join'
