import { arangoError, codeOf, messageOf } from '../../values/errors.js'
import type { Link } from './link.js'
import { Links } from './links.js'
import { CONNECTION_LOST, prepared, SQL_STATE, UNREACHABLE, type Row, type Statement } from './protocol.js'

const COMMIT = prepared('COMMIT')
const OUTCOME_UNKNOWN = '; the write may or may not have been committed'

/** Keeps one connection for the length of a transaction. */
export interface Lease {
  link?: Link | undefined
}

/** A PostgreSQL server, for a thread that waits for its answers. Faults come as catalogued errors. */
export class PostgresServer {
  /** Names the server in messages, without the credentials. */
  readonly label: string
  readonly #links: Links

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
    this.#links = new Links(url)
  }

  /** For a statement that only reads, outside any transaction. */
  read(statement: Statement): Row[] {
    return this.#call(() => this.#links.runOnAny([statement], this.#links.give))[0] ?? []
  }

  /** A whole transaction in one round trip. The statements must have values. */
  write(statements: readonly Statement[]): Row[][] {
    const link = this.#call(() => this.#links.takeLive())
    try {
      return this.#call(() => link.run(statements), OUTCOME_UNKNOWN)
    } finally {
      this.#links.give(link)
    }
  }

  /** The statements open a transaction, which `commit` or `rollback` must end even if they fail. */
  begin(lease: Lease, statements: readonly Statement[]): Row[][] {
    return this.#call(() => this.#links.runOnAny(statements, (link) => (lease.link = link)))
  }

  proceed(lease: Lease, statements: readonly Statement[]): Row[][] {
    return this.#call(() => linkOf(lease).run(statements))
  }

  /** Ends the transaction, whether it succeeds or not. */
  commit(lease: Lease, statements: readonly Statement[]): void {
    try {
      this.#call(() => linkOf(lease).run([...statements, COMMIT]), OUTCOME_UNKNOWN)
      end(lease, this.#links.give)
    } finally {
      this.rollback(lease)
    }
  }

  rollback(lease: Lease): void {
    end(lease, (link) => this.#links.rollBack(link))
  }

  /** Like `rollback`, for a transaction that holds up nobody. */
  endSnapshot(lease: Lease): void {
    end(lease, (link) => this.#links.rollBackSoon(link))
  }

  /** Runs `action` in a transaction that waits for locks as long as it takes. */
  transact<T>(action: (run: (statement: Statement) => Row[]) => T): T {
    const lease: Lease = {}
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
    this.#links.close()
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

function linkOf({ link }: Lease): Link {
  if (link) return link
  throw Object.assign(new Error('the transaction has lost its connection'), { code: CONNECTION_LOST })
}

function end(lease: Lease, release: (link: Link) => void): void {
  const { link } = lease
  lease.link = undefined
  if (link) release(link)
}
