import { codeOf } from '../../values/errors.js'
import { SESSION_SETUP } from './format.js'
import { Link } from './link.js'
import { CONNECTION_LOST, prepared, type Row, type Statement } from './protocol.js'

const MAX_IDLE = 3
/** How long a snapshot that is no longer needed waits for a call to take its end along. */
const LINGER_MS = 20
/** A connection that has answered within this time is taken to be alive. */
const TRUST_MS = 100

const ROLLBACK = prepared('ROLLBACK')
const PING = prepared('SELECT')

/** One thread's connections to one server. */
export class Links {
  readonly #idle: Link[] = []
  /** It is still in a transaction, which holds up nobody. */
  #lingering: Link | undefined
  #timer: NodeJS.Timeout | undefined

  constructor(private readonly url: string) {}

  /**
   * Runs statements that commit nothing, and hands their connection to `keep` even if they fail. One that was
   * not in use may have died unnoticed, so they can be tried again on a new one.
   */
  runOnAny(statements: readonly Statement[], keep: (link: Link) => void): Row[][] {
    const use = (link: Link, before: readonly Statement[]): Row[][] => {
      try {
        return link.run([...before, ...statements]).slice(before.length)
      } finally {
        keep(link)
      }
    }
    const lingering = this.#takeLingering()
    const used = lingering ?? this.#idle.pop()
    try {
      if (used) return use(used, lingering ? [ROLLBACK] : [])
    } catch (error) {
      if (codeOf(error) !== CONNECTION_LOST) throw error
    }
    return use(this.#connect(), [])
  }

  /** A connection that has just shown a sign of life, for statements that cannot be tried again. */
  takeLive(): Link {
    const last = this.#idle.at(-1)
    if (!last || performance.now() - last.answeredAt > TRUST_MS) {
      let pinged: Link | undefined
      this.runOnAny([PING], (link) => (pinged = link))
      return pinged as Link
    }
    this.#idle.pop()
    return last
  }

  /** Takes back a connection that is in no transaction. */
  readonly give = (link: Link): void => {
    if (link.isBroken || link.isWornOut || this.#idle.length >= MAX_IDLE) link.close()
    else this.#idle.push(link)
  }

  /** Never fails: the server rolls back when a connection ends, too. */
  rollBack(link: Link): void {
    try {
      link.run([ROLLBACK])
    } catch {
      link.destroy()
    }
    this.give(link)
  }

  /** Like `rollBack`, for a transaction that holds up nobody. On a busy thread it costs no round trip. */
  rollBackSoon(link: Link): void {
    this.#endLingering()
    this.#lingering = link
    this.#timer ??= setTimeout(() => this.#endLingering(), LINGER_MS).unref()
    this.#timer.refresh()
  }

  close(): void {
    this.#endLingering()
    for (const link of this.#idle.splice(0)) link.close()
  }

  #connect(): Link {
    const link = Link.open(this.url)
    try {
      link.run(SESSION_SETUP)
      return link
    } catch (error) {
      link.destroy()
      throw error
    }
  }

  #takeLingering(): Link | undefined {
    const link = this.#lingering
    this.#lingering = undefined
    return link
  }

  #endLingering(): void {
    const link = this.#takeLingering()
    if (link) this.rollBack(link)
  }
}
