import { hashName } from '../../values/hash.js'
import { SlotTable } from './slot-table.js'

const COLLECTION = 1
const DATABASE = 2
const FIELDS = 2
const CAPACITY = 4096
/** A slot can be released and taken again between two looks, so a waiter looks again this often. */
const RECHECK_MS = 50

/** The collections that stream transactions hold exclusively. Claim and check only under the write lock. */
export class ExclusiveClaims {
  private readonly claims: SlotTable

  static createMemory(): SharedArrayBuffer {
    return SlotTable.createMemory(FIELDS, CAPACITY)
  }

  constructor(memory: SharedArrayBuffer) {
    this.claims = new SlotTable(memory, FIELDS, 'exclusive collections')
  }

  claim(thread: number, database: number, collection: string): number {
    const claim = this.claims.take(thread)
    this.claims.set(claim, COLLECTION, hashName(collection))
    this.claims.set(claim, DATABASE, database)
    return claim
  }

  release(claim: number): void {
    this.claims.release(claim)
  }

  /** A claim on one of the collections, other than those in `own`. */
  find(database: number, collections: readonly string[], own: readonly number[] = []): number | undefined {
    return this.claims.slotsWhere(DATABASE, database).find((claim) => {
      const hash = this.claims.get(claim, COLLECTION)
      return !own.includes(claim) && collections.some((name) => hashName(name) === hash)
    })
  }

  threadOf(claim: number): number {
    return this.claims.threadOf(claim)
  }

  wait(claim: number, database: number, milliseconds: number): void {
    this.claims.waitForRelease(claim, database, Math.min(milliseconds, RECHECK_MS))
  }

  hasClaims(thread: number): boolean {
    return this.claims.slotsOf(thread).length > 0
  }

  releaseThread(thread: number): void {
    this.claims.releaseThread(thread)
  }
}
