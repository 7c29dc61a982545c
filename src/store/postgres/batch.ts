import { serialize, type DatabaseError } from 'pg-protocol'
import type { BackendMessage, DataRowMessage, RowDescriptionMessage } from 'pg-protocol/dist/messages.js'
import type { Parameter, Row, Statement } from './protocol.js'

type Parser = (text: string) => unknown

/** By the numbers of `pg_type`: boolean, the integers, numeric and jsonb. All else stays text. */
const PARSERS = new Map<number, Parser>([
  [16, (text) => text === 't'],
  ...[20, 21, 23, 1700].map((type) => [type, Number] as const),
  [3802, JSON.parse],
])

interface Prepared {
  readonly name: string
  /** One for each column. */
  parsers: readonly (Parser | undefined)[]
  /** After a failure, the server may or may not have kept it. */
  hasRun: boolean
}

/** The statements that one connection has prepared. */
export class PreparedStatements {
  readonly byText = new Map<string, Prepared>()
  /** This counts the names of failed attempts too. */
  namesUsed = 0
}

function encode(value: Parameter): string | Buffer | null {
  if (typeof value !== 'object') return String(value)
  if (value === null || Buffer.isBuffer(value)) return value
  const elements = value.map((element) => {
    if (typeof element === 'string') return `"${element.replace(/["\\]/g, '\\$&')}"`
    return Buffer.isBuffer(element) ? `\\\\x${element.toString('hex')}` : (element ?? 'NULL')
  })
  return `{${elements.join()}}`
}

/**
 * Statements that travel together and are answered together. The server skips all that follow a failure, and
 * outside a transaction it commits them as one. A statement without values must be alone.
 */
export class Batch {
  readonly bytes: Buffer
  readonly results: Row[][] = []
  error: DatabaseError | undefined
  isAnswered = false
  readonly #sent: Prepared[] = []
  #rows: Row[] = []

  constructor(statements: readonly Statement[], prepared: PreparedStatements) {
    const [first] = statements
    if (first && !first.values) {
      this.bytes = serialize.query(first.text)
      this.#sent.push({ name: '', parsers: [], hasRun: false })
      return
    }
    const messages: Buffer[] = []
    for (const { text, values = [] } of statements) {
      let statement = prepared.byText.get(text)
      if (statement && (statement.hasRun || this.#sent.includes(statement))) {
        messages.push(serialize.bind({ statement: statement.name, values: values.map(encode) }))
      } else {
        const name = `s${prepared.namesUsed++}`
        prepared.byText.set(text, (statement = { name, parsers: [], hasRun: false }))
        messages.push(
          serialize.parse({ name, text }),
          serialize.bind({ statement: name, values: values.map(encode) }),
          serialize.describe({ type: 'P' }),
        )
      }
      messages.push(serialize.execute())
      this.#sent.push(statement)
    }
    messages.push(serialize.sync())
    this.bytes = Buffer.concat(messages)
  }

  take(message: BackendMessage): void {
    const { name } = message
    if (name === 'dataRow') {
      const { parsers } = this.#current
      const { fields } = message as DataRowMessage
      this.#rows.push(
        fields.map((field: string | null, at) =>
          field !== null && parsers[at] ? parsers[at](field) : field,
        ),
      )
    } else if (name === 'rowDescription') {
      const { fields } = message as RowDescriptionMessage
      this.#current.parsers = fields.map(({ dataTypeID }) => PARSERS.get(dataTypeID))
    } else if (name === 'commandComplete') {
      this.#current.hasRun = true
      // Of a text with several statements, the last one gives the rows.
      this.results[this.#position] = this.#rows
      this.#rows = []
    } else if (name === 'error') {
      this.error = message as DatabaseError
    } else if (name === 'readyForQuery') {
      this.isAnswered = true
    }
  }

  get #position(): number {
    return Math.min(this.results.length, this.#sent.length - 1)
  }

  get #current(): Prepared {
    return this.#sent[this.#position] as Prepared
  }
}
