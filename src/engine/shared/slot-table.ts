import { arangoError } from '../../values/errors.js'

const OWNER = 0
/** The first word holds how far into the table slots have ever been taken. */
const FIRST_SLOT = 1

/**
 * Rows of 32-bit words in shared memory, each owned by one thread. Every step is one atomic operation, so a
 * thread that dies at any point leaves only rows that `releaseThread` can free. Fields are numbered from 1.
 */
export class SlotTable {
  private readonly words: Int32Array
  private readonly width: number

  static createMemory(fields: number, capacity: number): SharedArrayBuffer {
    return new SharedArrayBuffer((FIRST_SLOT + (fields + 1) * capacity) * Int32Array.BYTES_PER_ELEMENT)
  }

  constructor(
    memory: SharedArrayBuffer,
    fields: number,
    private readonly contents: string,
  ) {
    this.words = new Int32Array(memory)
    this.width = fields + 1
  }

  /** The fields of the slot are 0. */
  take(thread: number): number {
    const { words, width } = this
    for (let slot = FIRST_SLOT; slot < words.length; slot += width) {
      if (Atomics.compareExchange(words, slot + OWNER, 0, thread + 1) !== 0) continue
      for (let end = Atomics.load(words, 0); end <= slot; end = Atomics.load(words, 0)) {
        Atomics.compareExchange(words, 0, end, slot + width)
      }
      return slot
    }
    const capacity = (words.length - FIRST_SLOT) / width
    throw arangoError('RESOURCE_LIMIT', `too many ${this.contents}: the limit is ${capacity}`, {
      status: 503,
    })
  }

  /** Clears the fields in order, and wakes whoever waits on the last one. */
  release(slot: number): void {
    const last = slot + this.width - 1
    for (let word = slot + 1; word <= last; word++) Atomics.store(this.words, word, 0)
    Atomics.store(this.words, slot + OWNER, 0)
    Atomics.notify(this.words, last)
  }

  releaseThread(thread: number): void {
    for (const slot of this.slotsOf(thread)) this.release(slot)
  }

  slotsOf(thread: number): number[] {
    return this.slotsWhere(OWNER, thread + 1)
  }

  slotsWhere(field: number, value: number): number[] {
    const { words, width } = this
    const slots: number[] = []
    const end = Atomics.load(words, 0)
    for (let slot = FIRST_SLOT; slot < end; slot += width) {
      if (Atomics.load(words, slot + field) === value) slots.push(slot)
    }
    return slots
  }

  threadOf(slot: number): number {
    return this.get(slot, OWNER) - 1
  }

  get(slot: number, field: number): number {
    return Atomics.load(this.words, slot + field)
  }

  set(slot: number, field: number, value: number): void {
    Atomics.store(this.words, slot + field, value)
  }

  /** Sleeps until the slot is released, unless its last field no longer has this value. */
  waitForRelease(slot: number, lastField: number, milliseconds: number): void {
    Atomics.wait(this.words, slot + this.width - 1, lastField, milliseconds)
  }
}
