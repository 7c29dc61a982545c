/** A stretch of the query text, in UTF-16 offsets. */
export interface Span {
  readonly start: number
  readonly end: number
}

/** One object stands for a variable at its declaration and at each use. */
export interface Variable {
  readonly id: number
  readonly name: string
}

export type Comparison = '==' | '!=' | '<' | '<=' | '>' | '>=' | 'IN' | 'NOT IN'
export type Arithmetic = '+' | '-' | '*' | '/' | '%'
export type BinaryOperator = Comparison | Arithmetic | '&&' | '||' | '..'
export type UnaryOperator = '!' | '+' | '-'
type PatternOperator = 'LIKE' | '=~'
export type Direction = 'outbound' | 'inbound' | 'any'
export type PathSearch = 'SHORTEST_PATH' | 'K_SHORTEST_PATHS' | 'K_PATHS' | 'ALL_SHORTEST_PATHS'

export type Quantifier<Count> =
  Readonly<{ kind: 'all' | 'any' | 'none' }> | Readonly<{ kind: 'at-least' | 'exactly'; count: Count }>

type Node<Kind extends string, Fields = unknown> = Span & Readonly<{ kind: Kind } & Fields>

type CollectionName = Node<'collection', { name: string }>
/** The name of a collection parameter keeps one `@`, as in `bindVars`. */
export type Parameter = Node<'parameter', { name: string }>
export type CollectionReference = CollectionName | Parameter
export type Call = Node<'call', { name: string; args: readonly Expression[] }>
export type ObjectLiteral = Node<'object', { entries: readonly ObjectEntry[] }>

export interface ObjectEntry {
  readonly name: string | Expression
  readonly value: Expression
}

export interface Limit {
  readonly offset: Expression | undefined
  readonly count: Expression
}

export type Expression =
  | Node<'literal', { value: null | boolean | number | string }>
  | Node<'variable', { variable: Variable }>
  | CollectionName
  | Parameter
  | Node<'array', { items: readonly Expression[] }>
  | ObjectLiteral
  | Node<'attribute', { object: Expression; name: string | Parameter }>
  | Node<'index', { object: Expression; index: Expression }>
  | Node<'unary', { operator: UnaryOperator; operand: Expression }>
  | Node<'binary', { operator: BinaryOperator; left: Expression; right: Expression }>
  | Node<'match', { operator: PatternOperator; negated: boolean; left: Expression; right: Expression }>
  | Node<
      'quantified',
      { quantifier: Quantifier<Expression>; operator: Comparison; left: Expression; right: Expression }
    >
  | Node<'ternary', { condition: Expression; whenTrue: Expression | undefined; whenFalse: Expression }>
  | Call
  | Node<'subquery', { operations: readonly Operation[] }>
  | Expansion
  | Node<
      'question',
      {
        array: Expression
        element: Variable
        quantifier: Quantifier<Expression>
        filter: Expression | undefined
      }
    >

/** `array[* FILTER ... LIMIT ... RETURN ...]`. The accessors that follow it are part of `projection`. */
export type Expansion = Node<
  'expansion',
  {
    array: Expression
    element: Variable
    /** One less than the number of asterisks. */
    flatten: number
    filter: Expression | undefined
    limit: Limit | undefined
    projection: Expression
  }
>

export type Pattern =
  | Readonly<{ kind: 'name'; variable: Variable }>
  | Readonly<{ kind: 'array-pattern'; items: readonly (Pattern | undefined)[] }>
  | Readonly<{ kind: 'object-pattern'; entries: readonly { name: string; target: Pattern }[] }>

export interface Assignment {
  readonly variable: Variable
  readonly value: Expression
}

interface EdgeCollection {
  readonly collection: CollectionReference
  readonly direction: Direction | undefined
}

export type GraphSubject =
  | Readonly<{ kind: 'graph'; name: Expression }>
  | Readonly<{ kind: 'edge-collections'; collections: readonly EdgeCollection[] }>

interface WithOptions {
  options: ObjectLiteral | undefined
}

interface GraphFields extends WithOptions {
  variables: readonly Variable[]
  depth: Expression | undefined
  direction: Direction
  from: Expression
  subject: GraphSubject
}

interface WriteFields extends WithOptions {
  collection: CollectionReference
  old: Variable | undefined
  new: Variable | undefined
}

export type For = Node<
  'for',
  { target: Pattern; source: Expression; search: Expression | undefined } & WithOptions
>
export type Traversal = Node<
  'traversal',
  GraphFields & { prune: Expression | undefined; pruneVariable: Variable | undefined }
>
export type Paths = Node<'paths', GraphFields & { search: PathSearch; to: Expression }>

export type Collect = Node<
  'collect',
  {
    groups: readonly Assignment[]
    aggregates: readonly Assignment[]
    count: Variable | undefined
    /** Without a projection, each member of a group is an object of the `kept` variables. */
    into: { variable: Variable; projection: Expression | undefined; kept: readonly Variable[] } | undefined
  } & WithOptions
>

export type Window = Node<
  'window',
  { range: Expression | undefined; bounds: Expression; aggregates: readonly Assignment[] }
>

export type Write = Node<
  'insert' | 'update' | 'replace' | 'remove',
  WriteFields & { key: Expression | undefined; document: Expression | undefined }
>

export type Upsert = Node<
  'upsert',
  WriteFields & {
    /** The document under test in `UPSERT FILTER`. Without it, `search` is an example. */
    candidate: Variable | undefined
    search: Expression
    insert: Expression
    action: 'update' | 'replace'
    change: Expression
    old: Variable
  }
>

export type Operation =
  | For
  | Traversal
  | Paths
  | Node<'let', { target: Pattern; value: Expression }>
  | Node<'filter', { condition: Expression }>
  | Node<'sort', { keys: readonly { value: Expression; direction: 'ASC' | 'DESC' | Expression }[] }>
  | Node<'limit', Limit>
  | Collect
  | Window
  | Write
  | Upsert
  | Node<'return', { distinct: boolean; value: Expression }>

export interface Query {
  readonly text: string
  readonly with: readonly CollectionReference[]
  readonly operations: readonly Operation[]
  /** Every variable, at the position of its id. */
  readonly variables: readonly Variable[]
  /** The first use of each bind parameter. */
  readonly parameters: ReadonlyMap<string, Parameter>
}
