import { hashName } from '../../values/hash.js'
import { SlotTable } from './slot-table.js'

const DATABASE = 1
const USER = 2
const ID_HIGH = 3
const ID_LOW = 4
const FIELDS = 4
const CAPACITY = 1024
const WORD = 2 ** 31

/** The running stream transactions of all threads. */
export class StreamList {
  private readonly rows: SlotTable

  static createMemory(): SharedArrayBuffer {
    return SlotTable.createMemory(FIELDS, CAPACITY)
  }

  constructor(memory: SharedArrayBuffer) {
    this.rows = new SlotTable(memory, FIELDS, 'open stream transactions')
  }

  add(thread: number, database: number, user: string | undefined, id: string): number {
    const row = this.rows.take(thread)
    this.rows.set(row, USER, hashName(user ?? ''))
    this.rows.set(row, ID_HIGH, Math.floor(Number(id) / WORD))
    this.rows.set(row, ID_LOW, Number(id) % WORD)
    this.rows.set(row, DATABASE, database)
    return row
  }

  remove(row: number): void {
    this.rows.release(row)
  }

  /** The superuser sees everyone's. */
  ids(database: number, user: string | undefined): string[] {
    return this.rows.slotsWhere(DATABASE, database).flatMap((row) => {
      const id = this.rows.get(row, ID_HIGH) * WORD + this.rows.get(row, ID_LOW)
      const isVisible = user === undefined || this.rows.get(row, USER) === hashName(user)
      return isVisible && this.rows.get(row, DATABASE) === database ? [String(id)] : []
    })
  }

  releaseThread(thread: number): void {
    this.rows.releaseThread(thread)
  }
}
