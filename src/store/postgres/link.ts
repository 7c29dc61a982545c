import { EventEmitter } from 'node:events'
import { DatabaseError, parse, serialize } from 'pg-protocol'
import { codeOf, messageOf } from '../../values/errors.js'
import { Batch, PreparedStatements } from './batch.js'
import { CONNECTION_LOST, prepared, SQL_STATE, UNREACHABLE, type Row, type Statement } from './protocol.js'
import { Wire } from './wire.js'

/** How long a statement may be silent before a second connection asks whether it still runs. */
const PROBE_AFTER_MS = 3000
const MAX_IDLE_SIGHTINGS = 2
const MAX_PREPARED = 500
/** The server is shutting down, or has ended the session. */
const SESSION_ENDED = /^(08|57P|25P03|25P04)/

const coded = (code: string, cause: unknown): Error =>
  Object.assign(new Error(messageOf(cause) || codeOf(cause)), { code })

/** One connection, whose calls wait for their answers. */
export class Link {
  isBroken = false
  /** By `performance.now()`. */
  answeredAt = 0
  readonly #prepared = new PreparedStatements()
  readonly #received = new EventEmitter()
  #batch: Batch | undefined
  #serverProcess = 0

  private constructor(
    private readonly url: string,
    private readonly wire: Wire,
  ) {
    void parse(this.#received as NodeJS.ReadableStream, (message) => this.#batch?.take(message))
  }

  static open(url: string): Link {
    let link: Link | undefined
    try {
      link = new Link(url, Wire.open(url))
      link.#serverProcess = Number(link.#briefly(prepared('SELECT pg_backend_pid()'))?.[0])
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
  run(statements: readonly Statement[]): Row[][] {
    let idleSightings = 0
    // A statement may rightly take long, so there is no time limit. But a network that drops packets says
    // nothing either, and only another connection can tell the two apart.
    const isWorthWaiting = (): boolean => {
      const state = this.#stateOnServer()
      idleSightings = state === 'idle' ? idleSightings + 1 : 0
      return state !== 'gone' && idleSightings <= MAX_IDLE_SIGHTINGS
    }
    try {
      return inBatches(statements).flatMap((batch) => this.#exchange(batch, isWorthWaiting))
    } catch (error) {
      if (error instanceof DatabaseError && this.#isUsableAfter(error)) throw error
      this.destroy()
      throw coded(CONNECTION_LOST, error)
    } finally {
      this.#batch = undefined
    }
  }

  close(): void {
    this.#end(serialize.end())
  }

  destroy(): void {
    this.#end()
  }

  #end(farewell?: Buffer): void {
    if (!this.isBroken) this.wire.close(farewell)
    this.isBroken = true
  }

  #isUsableAfter(error: DatabaseError): boolean {
    return this.#batch?.isAnswered === true && !SESSION_ENDED.test(codeOf(error))
  }

  #exchange(statements: readonly Statement[], isWorthWaiting: () => boolean): Row[][] {
    // Its descriptor may be another file's by now.
    if (this.isBroken) throw new Error('the connection has ended')
    const batch = (this.#batch = new Batch(statements, this.#prepared))
    this.wire.send(batch.bytes)
    try {
      while (!batch.isAnswered) {
        if (this.#receive(PROBE_AFTER_MS) || isWorthWaiting()) continue
        // The answer may have come while the other connection was asking.
        if (!this.#receive(0)) throw new Error('the server does not answer')
      }
    } catch (error) {
      throw batch.error ?? error
    }
    this.answeredAt = performance.now()
    if (batch.error) throw batch.error
    return batch.results
  }

  #receive(timeoutMs: number): boolean {
    const bytes = this.wire.receive(timeoutMs)
    return bytes !== undefined && this.#received.emit('data', bytes)
  }

  #briefly(statement: Statement): Row | undefined {
    return this.#exchange([statement], () => false)[0]?.[0]
  }

  #stateOnServer(): 'busy' | 'idle' | 'gone' {
    let other: Link | undefined
    try {
      other = Link.open(this.url)
      const text = 'SELECT state FROM pg_stat_activity WHERE pid = $1'
      const row = other.#briefly({ text, values: [this.#serverProcess] })
      if (!row) return 'gone'
      return String(row[0]).startsWith('idle') ? 'idle' : 'busy'
    } catch (error) {
      return codeOf(error) === SQL_STATE.tooManyConnections ? 'busy' : 'gone'
    } finally {
      other?.close()
    }
  }
}

/** Prepared statements in a row travel together. */
function inBatches(statements: readonly Statement[]): Statement[][] {
  const batches: Statement[][] = []
  for (const statement of statements) {
    const last = batches.at(-1)
    if (statement.values && last?.[0]?.values) last.push(statement)
    else batches.push([statement])
  }
  return batches
}
