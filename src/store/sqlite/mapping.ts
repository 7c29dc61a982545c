import type { Connection } from './driver.js'
import type { Journal } from './journal.js'

/** The most that SQLite maps, as it is built by default. */
const MAPPED_BYTES = 0x7fff0000

/** What mapping the file anew costs, counted in uses that a standing map would have made cheaper. */
const COST_OF_REMAPPING = 32
const MAX_CREDIT = 256

/**
 * Maps the file into memory while that pays. Reads are faster from a map, but SQLite throws it away after
 * each commit of another connection, and making it again costs more than many reads gain.
 */
export class Mapping {
  #credit = MAX_CREDIT
  #isMapped = false
  #commits: number

  constructor(
    private readonly connection: Connection,
    private readonly journal: Journal,
  ) {
    this.#commits = journal.commits
  }

  /** Call it before each use of the connection. */
  review(): void {
    const { commits } = this.journal
    const change = commits === this.#commits ? 1 : -COST_OF_REMAPPING
    this.#commits = commits
    this.#credit = Math.max(0, Math.min(this.#credit + change, MAX_CREDIT))
    const isDue = this.#credit === (this.#isMapped ? 0 : MAX_CREDIT)
    if (!isDue || this.connection.handle.inTransaction) return
    this.#isMapped = !this.#isMapped
    this.connection.execute(`PRAGMA mmap_size = ${this.#isMapped ? MAPPED_BYTES : 0}`)
  }

  committed(): void {
    this.#commits = this.journal.countCommit()
  }
}
