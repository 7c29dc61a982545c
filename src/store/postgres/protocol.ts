export type Scalar = string | number | boolean | Buffer | null

export type Parameter = Scalar | readonly Scalar[]

/** With `values`, the statement is prepared once for each connection. Without, it may be several, and takes a round trip of its own. */
export interface Statement {
  readonly text: string
  readonly values?: readonly Parameter[]
}

export const prepared = (text: string): Statement => ({ text, values: [] })

/** Adds a parameter and gives its placeholder. */
export type Bind = (value: Parameter) => string

/** A statement whose first parameters are given, and whose text binds the others. */
export function composed(first: readonly Parameter[], compose: (bind: Bind) => string): Statement {
  const values = [...first]
  return { text: compose((value) => `$${values.push(value)}`), values }
}

export type Row = unknown[]

/** The codes of PostgreSQL's manual, appendix A, that this store tells apart. */
export const SQL_STATE = {
  uniqueViolation: '23505',
  serializationFailure: '40001',
  deadlock: '40P01',
  undefinedTable: '42P01',
  diskFull: '53100',
  tooManyConnections: '53300',
  lockNotAvailable: '55P03',
} as const

/** Our own codes, for a server that cannot be reached and for a connection that broke. */
export const UNREACHABLE = 'UNREACHABLE'
export const CONNECTION_LOST = 'CONNECTION_LOST'
