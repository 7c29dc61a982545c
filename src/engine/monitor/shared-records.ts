import { createHash } from 'node:crypto'

export interface RecordsMemory {
  readonly control: SharedArrayBuffer
  readonly table: SharedArrayBuffer
  readonly text: SharedArrayBuffer
}

interface SharedRecord<Head> {
  readonly key: number
  readonly head: Head
  /** The bytes of head and body. */
  readonly size: number
  readonly hits: number
}

interface Limits {
  readonly records: number
  readonly bytes?: number
}

const [LOCK, COUNT, VERSION] = [0, 1, 2]
const [GROUP, KEY, OFFSET, HEAD_SIZE, SIZE, HITS, FIELDS] = [0, 1, 2, 3, 4, 5, 6]

export const createRecordsMemory = (records: number, bytes: number): RecordsMemory => ({
  control: new SharedArrayBuffer(3 * Int32Array.BYTES_PER_ELEMENT),
  table: new SharedArrayBuffer(records * FIELDS * Float64Array.BYTES_PER_ELEMENT),
  text: new SharedArrayBuffer(bytes),
})

/** A 48-bit number to name a group or record by. */
export const hashOf = (text: string): number => createHash('sha256').update(text).digest().readUIntBE(0, 6)

/**
 * Records that all threads see, oldest first, in memory of a fixed size. A record belongs to a group and
 * has a JSON head and an optional body. When memory runs out, the oldest records make room.
 */
export class SharedRecords<Head> {
  readonly #control: Int32Array
  readonly #table: Float64Array
  readonly #text: Buffer

  constructor(
    memory: RecordsMemory,
    private readonly thread: number,
  ) {
    this.#control = new Int32Array(memory.control)
    this.#table = new Float64Array(memory.table)
    this.#text = Buffer.from(memory.text)
  }

  /** Differs after any change to the records. Reading it takes no lock. */
  get version(): number {
    return Atomics.load(this.#control, VERSION)
  }

  list(group?: number): SharedRecord<Head>[] {
    return this.#locked(() =>
      this.#rowsOf(group).map((row) => ({
        key: this.#field(row, KEY),
        head: this.#head(row),
        size: this.#field(row, SIZE),
        hits: this.#field(row, HITS),
      })),
    )
  }

  /** Finds a record whose head is accepted, and counts a hit. */
  hit(
    group: number,
    key: number,
    accepts: (head: Head) => boolean = () => true,
  ): { head: Head; body: string } | undefined {
    return this.#locked(() => {
      const row = this.#find(group, key)
      if (row === undefined) return undefined
      const head = this.#head(row)
      if (!accepts(head)) return undefined
      this.#table[row * FIELDS + HITS] = this.#field(row, HITS) + 1
      const offset = this.#field(row, OFFSET)
      return {
        head,
        body: this.#text.toString(
          'utf8',
          offset + this.#field(row, HEAD_SIZE),
          offset + this.#field(row, SIZE),
        ),
      }
    })
  }

  /** Adds or replaces a record, and removes the group's oldest ones beyond the limits. */
  put(group: number, key: number, head: Head, limits: Limits, body = ''): void {
    const headText = JSON.stringify(head)
    const headSize = Buffer.byteLength(headText)
    const size = headSize + Buffer.byteLength(body)
    if (size > this.#text.length) return
    this.#locked(() => {
      const known = this.#find(group, key)
      if (known !== undefined) this.#removeRows([known])
      const offset = this.#makeRoom(size)
      this.#text.write(headText, offset)
      this.#text.write(body, offset + headSize)
      this.#table.set([group, key, offset, headSize, size, 0], this.#count * FIELDS)
      this.#setCount(this.#count + 1)
      this.#trim(group, limits)
    })
  }

  clear(group?: number): void {
    this.#locked(() => this.#removeRows(this.#rowsOf(group)))
  }

  /** A thread that died with the lock may have left the records half changed, so they are dropped. */
  releaseLockOfDeadThread(): void {
    if (Atomics.load(this.#control, LOCK) !== this.thread + 1) return
    this.#setCount(0)
    this.#unlock()
  }

  get #count(): number {
    return Atomics.load(this.#control, COUNT)
  }

  #setCount(count: number): void {
    Atomics.store(this.#control, COUNT, count)
    Atomics.add(this.#control, VERSION, 1)
  }

  #field(row: number, field: number): number {
    return this.#table[row * FIELDS + field] ?? 0
  }

  #head(row: number): Head {
    const offset = this.#field(row, OFFSET)
    return JSON.parse(this.#text.toString('utf8', offset, offset + this.#field(row, HEAD_SIZE))) as Head
  }

  #rowsOf(group: number | undefined): number[] {
    const rows = Array.from({ length: this.#count }, (_, row) => row)
    return group === undefined ? rows : rows.filter((row) => this.#field(row, GROUP) === group)
  }

  #find(group: number, key: number): number | undefined {
    for (let row = this.#count - 1; row >= 0; row--) {
      if (this.#field(row, KEY) === key && this.#field(row, GROUP) === group) return row
    }
    return undefined
  }

  /** Takes rows in ascending order. */
  #removeRows(rows: readonly number[]): void {
    for (const row of rows.toReversed()) {
      this.#table.copyWithin(row * FIELDS, (row + 1) * FIELDS, this.#count * FIELDS)
      this.#setCount(this.#count - 1)
    }
  }

  #trim(group: number | undefined, { records, bytes = Infinity }: Limits): void {
    let total = 0
    const surplus = this.#rowsOf(group)
      .reverse()
      .filter((row, kept) => (total += this.#field(row, SIZE)) > bytes || kept >= records)
    this.#removeRows(surplus.reverse())
  }

  /** Returns the offset at which `size` bytes are free. */
  #makeRoom(size: number): number {
    const last = this.#count - 1
    const end = last < 0 ? 0 : this.#field(last, OFFSET) + this.#field(last, SIZE)
    const capacity = this.#table.length / FIELDS
    if (this.#count < capacity && end + size <= this.#text.length) return end

    // Freeing a quarter keeps it rare that the texts must be moved.
    this.#trim(undefined, { records: Math.floor(capacity * 0.75), bytes: this.#text.length * 0.75 - size })
    let free = 0
    for (const row of this.#rowsOf(undefined)) {
      const offset = this.#field(row, OFFSET)
      this.#text.copyWithin(free, offset, offset + this.#field(row, SIZE))
      this.#table[row * FIELDS + OFFSET] = free
      free += this.#field(row, SIZE)
    }
    return free
  }

  #locked<T>(action: () => T): T {
    for (;;) {
      const owner = Atomics.compareExchange(this.#control, LOCK, 0, this.thread + 1)
      if (owner === 0) break
      Atomics.wait(this.#control, LOCK, owner)
    }
    try {
      return action()
    } finally {
      this.#unlock()
    }
  }

  #unlock(): void {
    Atomics.store(this.#control, LOCK, 0)
    Atomics.notify(this.#control, LOCK)
  }
}
