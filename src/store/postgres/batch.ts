import pg from 'pg'
import type { Parameter, Row, Statement } from './protocol.js'

const { builtins } = pg.types
const NUMBERS: readonly number[] = [builtins.INT8, builtins.NUMERIC]

type Parser = (text: string) => unknown

export const parserOf = (type: number): Parser =>
  NUMBERS.includes(type) ? Number : (pg.types.getTypeParser(type) as Parser)

interface Prepared {
  readonly name: string
  /** One for each column. */
  parsers: readonly Parser[]
}

/** The statements that one connection has prepared. */
export class PreparedStatements {
  readonly byText = new Map<string, Prepared>()
  /** This counts the names of failed attempts too, which the server may or may not have kept. */
  namesUsed = 0
}

function textOf(value: Parameter): string | null {
  if (value === null) return null
  if (typeof value !== 'object') return String(value)
  const elements = value.map((element) =>
    typeof element === 'string' ? `"${element.replace(/["\\]/g, '\\$&')}"` : (element ?? 'NULL'),
  )
  return `{${elements.join()}}`
}

/**
 * Statements that travel as one message and are answered by one, which costs both sides far less than a query
 * of `pg` for each. The server skips all that follow a failure. `pg` calls the methods as answers arrive.
 */
export class Batch implements pg.Submittable {
  readonly answers: Promise<Row[][]>
  readonly #results: Row[][] = []
  #rows: Row[] = []
  #sent: Prepared[] = []
  #resolve!: (results: Row[][]) => void
  #reject!: (error: unknown) => void

  constructor(
    private readonly statements: readonly Statement[],
    private readonly prepared: PreparedStatements,
  ) {
    this.answers = new Promise((resolve, reject) => {
      this.#resolve = resolve
      this.#reject = reject
    })
  }

  submit(connection: pg.Connection): void {
    const fresh = new Map<string, Prepared>()
    connection.stream.cork()
    this.#sent = this.statements.map(({ text, values = [] }) => {
      const known = this.prepared.byText.get(text) ?? fresh.get(text)
      const statement = known ?? { name: `s${this.prepared.namesUsed++}`, parsers: [] }
      if (!known) connection.parse({ name: statement.name, text, types: [] }, true)
      connection.bind({ statement: statement.name, values: values.map(textOf) }, true)
      if (!known) connection.describe({ type: 'P' }, true)
      connection.execute({}, true)
      if (!known) fresh.set(text, statement)
      return statement
    })
    connection.sync()
    connection.stream.uncork()
  }

  handleRowDescription({ fields }: { fields: pg.FieldDef[] }): void {
    this.#current.parsers = fields.map(({ dataTypeID }) => parserOf(dataTypeID))
  }

  handleDataRow({ fields }: { fields: (string | null)[] }): void {
    const { parsers } = this.#current
    this.#rows.push(fields.map((field, at) => (field === null ? null : parsers[at]?.(field))))
  }

  handleCommandComplete(): void {
    this.prepared.byText.set((this.statements[this.#results.length] as Statement).text, this.#current)
    this.#results.push(this.#rows)
    this.#rows = []
  }

  handleError(error: unknown): void {
    this.#reject(error)
  }

  handleReadyForQuery(): void {
    this.#resolve(this.#results)
  }

  get #current(): Prepared {
    return this.#sent[this.#results.length] as Prepared
  }
}
