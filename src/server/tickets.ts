const CLAIMED = 0
const RUNNING = 1
const RETAINED = 2
const ISSUED = 3

/**
 * The memory that the front thread shares with one worker.
 *
 * Work is posted ahead, so that a worker never waits for a round trip between two requests. Each piece
 * has the next ticket number, and the worker starts it only after moving `claimed` on by one. So the
 * front can take back all that a blocked worker has not started, by moving `claimed` to the last ticket
 * it sent: the worker's claims for those messages then fail, and it skips them.
 */
export class Tickets {
  readonly #cells: Int32Array

  constructor(readonly buffer = new SharedArrayBuffer(4 * Int32Array.BYTES_PER_ELEMENT)) {
    this.#cells = new Int32Array(buffer)
  }

  get claimed(): number {
    return Atomics.load(this.#cells, CLAIMED)
  }

  /** How many pieces of work were sent and have not been started. */
  get backlog(): number {
    return (Atomics.load(this.#cells, ISSUED) - this.claimed) | 0
  }

  issue(): number {
    return nextTicket(Atomics.add(this.#cells, ISSUED, 1))
  }

  claim(ticket: number): boolean {
    const previous = (ticket - 1) | 0
    return Atomics.compareExchange(this.#cells, CLAIMED, previous, ticket) === previous
  }

  /** Voids the tickets that are not claimed yet, and gives them. */
  revoke(): number[] {
    const issued = Atomics.load(this.#cells, ISSUED)
    const claimed = Atomics.exchange(this.#cells, CLAIMED, issued)
    return Array.from({ length: (issued - claimed) | 0 }, (_, index) => nextTicket(claimed + index))
  }

  /** Whether the worker is in the synchronous part of some work. */
  get running(): boolean {
    return Atomics.load(this.#cells, RUNNING) === 1
  }

  set running(value: boolean) {
    Atomics.store(this.#cells, RUNNING, value ? 1 : 0)
  }

  /** Whether something lives on the worker, such as a cursor. */
  get retained(): boolean {
    return Atomics.load(this.#cells, RETAINED) > 0
  }

  retain(): () => void {
    let held = true
    Atomics.add(this.#cells, RETAINED, 1)
    return () => {
      if (held) Atomics.sub(this.#cells, RETAINED, 1)
      held = false
    }
  }
}

/** Ticket numbers wrap around. */
const nextTicket = (ticket: number): number => (ticket + 1) | 0
