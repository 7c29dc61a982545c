import { MAX_THREADS } from '../../backend/thread-ids.js'
import { arangoError } from '../../values/errors.js'
import { blockFor } from '../../values/time.js'
import { SlotTable } from './slot-table.js'

const DATABASE = 1
const TICKET = 2
const FIELDS = 2
/** Tickets are odd, so this marks a thread that is about to draw one. */
const NO_TICKET = 0

/**
 * A writer steps aside this often before it joins the queue. Handing the lock to a sleeping thread after
 * every write would leave it unused until that thread runs, which takes longer than a write does.
 */
const PAUSES_MS = [0.1, 0.2, 0.4, 0.8, 1.6]

export interface WriteLockMemory {
  readonly claims: SharedArrayBuffer
  readonly tickets: SharedArrayBuffer
  /** Counts how often a writer has found a lock taken. */
  readonly collisions: SharedArrayBuffer
}

/**
 * One lock for each database, as in Lamport's bakery: a thread draws a ticket and goes ahead once no other
 * has an earlier one. There is no owner to hand over from, so giving up or dying only means removing a claim.
 */
export class WriteLocks {
  private readonly claims: SlotTable
  private readonly tickets: Int32Array
  private readonly collisions: Int32Array

  static createMemory(): WriteLockMemory {
    return {
      claims: SlotTable.createMemory(FIELDS, MAX_THREADS * 8),
      tickets: new SharedArrayBuffer(4),
      collisions: new SharedArrayBuffer(4),
    }
  }

  constructor(memory: WriteLockMemory) {
    this.claims = new SlotTable(memory.claims, FIELDS, 'write locks')
    this.tickets = new Int32Array(memory.tickets)
    this.collisions = new Int32Array(memory.collisions)
  }

  /** Returns the claim to release, or undefined if `deadline`, in `performance.now()` time, passes first. */
  acquire(thread: number, database: number, deadline: number): number | undefined {
    for (const pause of PAUSES_MS) {
      const claim = this.queue(thread, database, 0)
      if (claim !== undefined || performance.now() >= deadline) return claim
      Atomics.add(this.collisions, 0, 1)
      blockFor(pause)
    }
    return this.queue(thread, database, deadline)
  }

  release(claim: number): void {
    this.claims.release(claim)
  }

  hasClaims(thread: number): boolean {
    return this.claims.slotsOf(thread).length > 0
  }

  releaseThread(thread: number): void {
    this.claims.releaseThread(thread)
  }

  private queue(thread: number, database: number, deadline: number): number | undefined {
    const claim = this.claims.take(thread)
    this.claims.set(claim, DATABASE, database + 1)
    const ticket = Atomics.add(this.tickets, 0, 2) | 1
    this.claims.set(claim, TICKET, ticket)
    for (let ahead = this.nextAhead(claim, ticket); ahead; ahead = this.nextAhead(claim, ticket)) {
      const isOwn = this.claims.threadOf(ahead.claim) === thread
      const left = deadline - performance.now()
      if (isOwn || left <= 0) {
        this.release(claim)
        if (isOwn) throw arangoError('TRANSACTION_DISALLOWED_OPERATION')
        return undefined
      }
      this.claims.waitForRelease(ahead.claim, ahead.ticket, ahead.ticket === NO_TICKET ? 0.05 : left)
    }
    return claim
  }

  /** The claim just before ours. Waiting on that one means that a release wakes only the next in line. */
  private nextAhead(own: number, ownTicket: number): { claim: number; ticket: number } | undefined {
    let nearest: { claim: number; ticket: number } | undefined
    for (const claim of this.claims.slotsWhere(DATABASE, this.claims.get(own, DATABASE))) {
      if (claim === own) continue
      const ticket = this.claims.get(claim, TICKET)
      if (ticket === NO_TICKET) return { claim, ticket }
      if (isEarlier(ticket, ownTicket) && (!nearest || isEarlier(nearest.ticket, ticket))) {
        nearest = { claim, ticket }
      }
    }
    return nearest
  }
}

/** Holds when the counter wraps around. */
const isEarlier = (a: number, b: number): boolean => ((a - b) | 0) < 0
