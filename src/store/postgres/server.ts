import { bridgeTo } from '../../bridge/index.js'
import { arangoError, codeOf, messageOf } from '../../values/errors.js'
import type * as Driver from './driver.js'
import { CONNECTION_LOST, SQL_STATE, UNREACHABLE, type Row, type Statement } from './protocol.js'

const driver = bridgeTo<typeof Driver>(new URL('./driver.js', import.meta.url))

/** How long a snapshot that is no longer needed waits for a call to take its end along. */
const LINGER_MS = 20

let lastLease = 0

/** A PostgreSQL server, for a thread that waits for its answers. Faults come as catalogued errors. */
export class PostgresServer {
  /** Names the server in messages, without the credentials. */
  readonly label: string
  #finished: number | undefined
  #lingering: NodeJS.Timeout | undefined

  constructor(readonly url: string) {
    // A socket's folder is given as a parameter, which leaves the host empty.
    const spelled = url.replace('@/', '@localhost/')
    const parsed = /^postgres(ql)?:\/\//.test(url) && URL.canParse(spelled) ? new URL(spelled) : undefined
    // With an @ past the host, part of a password would be taken for the host or the database.
    if (!parsed || `${parsed.pathname}${parsed.hash}`.includes('@')) {
      throw arangoError(
        'BAD_PARAMETER',
        'the PostgreSQL URL must look like postgres://user:password@host:5432/database, with special characters percent-encoded',
      )
    }
    this.label = `PostgreSQL at ${parsed.host}${parsed.pathname}`
  }

  read(statement: Statement): Row[] {
    return this.#call(() => driver.read(this.url, statement, this.#takeFinished()))[0] ?? []
  }

  /** Returns the lease for the further calls of one transaction. */
  newLease(): number {
    return ++lastLease
  }

  begin(lease: number, statements: readonly Statement[]): Row[][] {
    return this.#call(() => driver.begin(this.url, lease, statements, this.#takeFinished()))
  }

  proceed(lease: number, statements: readonly Statement[]): Row[][] {
    return this.#call(() => driver.proceed(lease, statements))
  }

  commit(lease: number, statements: readonly Statement[]): void {
    this.#call(
      () => driver.commit(this.url, lease, statements),
      '; the write may or may not have been committed',
    )
  }

  rollback(lease: number): void {
    driver.rollback(this.url, lease)
  }

  /** Like `rollback`, for a transaction that holds up nobody. On a busy thread it costs no round trip. */
  endSnapshot(lease: number): void {
    this.#endFinished()
    this.#finished = lease
    this.#lingering ??= setTimeout(() => this.#endFinished(), LINGER_MS).unref()
    this.#lingering.refresh()
  }

  /** Runs `action` in a transaction that waits for locks as long as it takes. */
  transact<T>(action: (run: (statement: Statement) => Row[]) => T): T {
    const lease = this.newLease()
    try {
      this.begin(lease, [{ text: 'BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL lock_timeout = 0' }])
      const result = action((statement) => this.proceed(lease, [statement])[0] ?? [])
      this.commit(lease, [])
      return result
    } finally {
      this.rollback(lease)
    }
  }

  disconnect(): void {
    this.#endFinished()
    driver.disconnect(this.url)
  }

  #takeFinished(): number | undefined {
    const lease = this.#finished
    this.#finished = undefined
    return lease
  }

  #endFinished(): void {
    const lease = this.#takeFinished()
    if (lease !== undefined) this.rollback(lease)
  }

  #call<T>(action: () => T, ifLost = ''): T {
    try {
      return action()
    } catch (error) {
      throw this.#catalogued(error, ifLost)
    }
  }

  #catalogued(cause: unknown, ifLost: string): Error {
    const detail = messageOf(cause)
    switch (codeOf(cause)) {
      case UNREACHABLE:
      case SQL_STATE.tooManyConnections:
        return arangoError('HTTP_SERVICE_UNAVAILABLE', `cannot connect to ${this.label}: ${detail}`, {
          cause,
        })
      case CONNECTION_LOST:
        return arangoError(
          'HTTP_SERVICE_UNAVAILABLE',
          `lost the connection to ${this.label} (${detail})${ifLost}`,
          { cause },
        )
      case SQL_STATE.serializationFailure:
      case SQL_STATE.deadlock:
      case SQL_STATE.uniqueViolation:
        return arangoError('ARANGO_TRY_AGAIN', `another writer came first: ${detail}`, { cause })
      case SQL_STATE.lockNotAvailable:
        return arangoError('LOCK_TIMEOUT', `timed out waiting for a lock in ${this.label}`, { cause })
      case SQL_STATE.undefinedTable:
        return arangoError('ARANGO_DATA_SOURCE_NOT_FOUND', 'the collection or index has been dropped', {
          cause,
        })
      case SQL_STATE.diskFull:
        return arangoError('ARANGO_FILESYSTEM_FULL', `the disk of ${this.label} is full`, { cause })
      default:
        return arangoError('ARANGO_IO_ERROR', `${this.label} reports: ${detail}`, { cause })
    }
  }
}
