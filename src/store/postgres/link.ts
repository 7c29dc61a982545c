import pg from 'pg'
import { codeOf, messageOf } from '../../values/errors.js'
import { Batch, parserOf, PreparedStatements } from './batch.js'
import { CONNECTION_LOST, SQL_STATE, UNREACHABLE, type Row, type Statement } from './protocol.js'

const CONNECT_TIMEOUT_MS = 4000
/** How long a statement may be silent before a second connection asks whether it still runs. */
const PROBE_AFTER_MS = 3000
const MAX_PREPARED = 500
/** The server is shutting down, or has ended the session. */
const SESSION_ENDED = /^(08|57P|25P03|25P04)/

const coded = (code: string, cause: unknown): Error =>
  Object.assign(new Error(messageOf(cause) || codeOf(cause)), { code })

/** One connection, for one call at a time. */
export class Link {
  isBroken = false
  readonly #client: pg.Client
  readonly #prepared = new PreparedStatements()
  #serverProcess = 0

  private constructor(private readonly url: string) {
    this.#client = new pg.Client({
      connectionString: url,
      fallback_application_name: 'reynard',
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      keepAlive: true,
      types: { getTypeParser: parserOf } as pg.CustomTypesConfig,
    })
    this.#client.on('error', () => this.destroy())
  }

  static async open(url: string): Promise<Link> {
    let link: Link | undefined
    try {
      link = new Link(url)
      await link.#client.connect()
      link.#serverProcess = Number((await link.#briefly({ text: 'SELECT pg_backend_pid()' }))[0]?.[0])
      return link
    } catch (error) {
      link?.destroy()
      throw coded(codeOf(error) === SQL_STATE.tooManyConnections ? codeOf(error) : UNREACHABLE, error)
    }
  }

  /** A connection that has prepared this much is better replaced, since its tables may be long gone. */
  get isWornOut(): boolean {
    return this.#prepared.namesUsed >= MAX_PREPARED
  }

  /** The rows of each statement. None runs after one that fails. */
  async run(statements: readonly Statement[]): Promise<Row[][]> {
    const stopWatching = this.#watchForSilence()
    try {
      return await this.#send(statements)
    } catch (error) {
      if (error instanceof pg.DatabaseError && !SESSION_ENDED.test(codeOf(error))) throw error
      this.destroy()
      throw coded(CONNECTION_LOST, error)
    } finally {
      stopWatching()
    }
  }

  /** From now on the connection does not keep its thread alive. */
  unref(): void {
    ;(this.#client as pg.Client & { unref(): void }).unref()
  }

  close(): void {
    this.isBroken = true
    this.#client.end().catch(() => this.destroy())
  }

  destroy(): void {
    this.isBroken = true
    this.#client.connection.stream.destroy()
  }

  async #send(statements: readonly Statement[]): Promise<Row[][]> {
    const results: Row[][] = []
    while (results.length < statements.length) {
      const rest = statements.slice(results.length)
      const unprepared = rest.findIndex(({ values }) => !values)
      if (unprepared === 0) {
        const result = await this.#client.query<Row>({ text: rest[0]?.text ?? '', rowMode: 'array' })
        results.push(Array.isArray(result) ? [] : result.rows)
      } else {
        const batch = new Batch(unprepared < 0 ? rest : rest.slice(0, unprepared), this.#prepared)
        results.push(...(await this.#client.query(batch).answers))
      }
    }
    return results
  }

  async #briefly(statement: Statement): Promise<Row[]> {
    const timer = setTimeout(() => this.destroy(), PROBE_AFTER_MS).unref()
    const [rows = []] = await this.#send([statement]).finally(() => clearTimeout(timer))
    return rows
  }

  /**
   * A statement may rightly take long, so there is no time limit. But a network that drops packets says
   * nothing either, and only another connection can tell the two apart.
   */
  #watchForSilence(): () => void {
    let isWaiting = true
    let idleSightings = 0
    const probe = async (): Promise<void> => {
      const state = await this.#stateOnServer()
      if (!isWaiting) return
      idleSightings = state === 'idle' ? idleSightings + 1 : 0
      if (state === 'gone' || idleSightings > 2) this.destroy()
      else timer.refresh()
    }
    const timer = setTimeout(() => void probe(), PROBE_AFTER_MS).unref()
    return () => {
      isWaiting = false
      clearTimeout(timer)
    }
  }

  async #stateOnServer(): Promise<'busy' | 'idle' | 'gone'> {
    let other: Link | undefined
    try {
      other = await Link.open(this.url)
      const text = 'SELECT state FROM pg_stat_activity WHERE pid = $1'
      const [row] = await other.#briefly({ text, values: [this.#serverProcess] })
      if (!row) return 'gone'
      return String(row[0]).startsWith('idle') ? 'idle' : 'busy'
    } catch (error) {
      return codeOf(error) === SQL_STATE.tooManyConnections ? 'busy' : 'gone'
    } finally {
      other?.close()
    }
  }
}
