const SLOTS = 1024
const ANY = SLOTS

/** Which databases have commits that a power cut could still lose. Databases may share a flag. */
export class UnsyncedFlags {
  private readonly flags: Uint8Array

  static createMemory(): SharedArrayBuffer {
    return new SharedArrayBuffer(SLOTS + 1)
  }

  constructor(memory: SharedArrayBuffer) {
    this.flags = new Uint8Array(memory)
  }

  mark(database: number): void {
    Atomics.store(this.flags, database % SLOTS, 1)
    Atomics.store(this.flags, ANY, 1)
  }

  markAll(): void {
    for (let slot = 0; slot < SLOTS; slot++) this.mark(slot)
  }

  /** Clears the flags, and returns the databases that had one. */
  take(listDatabases: () => number[]): number[] {
    if (Atomics.exchange(this.flags, ANY, 0) === 0) return []
    const marked = Array.from({ length: SLOTS }, (_, slot) => Atomics.exchange(this.flags, slot, 0))
    return listDatabases().filter((database) => marked[database % SLOTS] === 1)
  }
}
