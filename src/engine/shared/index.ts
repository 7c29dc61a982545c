import { ChangeTokens } from './change-tokens.js'
import { Clock } from './clock.js'
import { ExclusiveClaims } from './exclusive-claims.js'
import { KeyMarks } from './key-marks.js'
import { StreamList } from './stream-list.js'
import { UnsyncedFlags } from './unsynced.js'
import { WriteLocks, type WriteLockMemory } from './write-locks.js'

const KEY_LEAP = 1000

/** What the threads of one engine have in common. It can be sent to a worker. */
export type SharedMemory = Readonly<
  Record<'tokens' | 'clock' | 'keyMarks' | 'claims' | 'streams' | 'unsynced', SharedArrayBuffer> & {
    locks: WriteLockMemory
  }
>

export const createSharedMemory = (): SharedMemory => ({
  tokens: ChangeTokens.createMemory(),
  clock: Clock.createMemory(),
  keyMarks: KeyMarks.createMemory(),
  locks: WriteLocks.createMemory(),
  claims: ExclusiveClaims.createMemory(),
  streams: StreamList.createMemory(),
  unsynced: UnsyncedFlags.createMemory(),
})

/** One thread's access to that memory. */
export class Shared {
  readonly tokens: ChangeTokens
  readonly clock: Clock
  readonly locks: WriteLocks
  readonly claims: ExclusiveClaims
  readonly streams: StreamList
  readonly unsynced: UnsyncedFlags

  constructor(memory: SharedMemory, hasOtherNodes = false) {
    this.tokens = new ChangeTokens(memory.tokens)
    this.clock = new Clock(memory.clock, memory.keyMarks, hasOtherNodes ? KEY_LEAP : 1)
    this.locks = new WriteLocks(memory.locks)
    this.claims = new ExclusiveClaims(memory.claims)
    this.streams = new StreamList(memory.streams)
    this.unsynced = new UnsyncedFlags(memory.unsynced)
  }

  releaseThread(thread: number): void {
    // The thread may have died between a commit and telling the others of it.
    if (this.locks.hasClaims(thread)) {
      this.tokens.moveAll()
      this.unsynced.markAll()
    }
    for (const holdings of [this.streams, this.claims, this.locks]) holdings.releaseThread(thread)
  }
}
