import { setImmediate as nextTurn } from 'node:timers/promises'
import type { Change, Collection } from '../../backend/collection.js'
import { badParameter } from '../arguments.js'
import { databaseOf, type Scope } from '../scope.js'

const BATCH_SIZE = 100

/** After this long without a change, a reader looks anyway, and so learns of a lost right. */
const QUIET_MS = 15_000

/** A change as JSON text, with its `sequence`. */
export const changeText = ({ sequence, json }: Change): string => `{"sequence":${sequence},${json.slice(1)}`

function sequenceOf(since: unknown): number {
  const sequence = typeof since === 'string' && /^\d+$/.test(since) ? Number(since) : since
  if (typeof sequence === 'number' && Number.isSafeInteger(sequence) && sequence >= 0) return sequence
  throw badParameter("'since' must be the sequence number of a change, or 0")
}

/** One reader's place in the changes of a collection. */
export class ChangeFeed {
  /** The sequence number of the last change that was handed out. */
  position: number
  readonly #scope: Scope
  /** Not the name: another collection of that name has other numbers. */
  readonly #id: string
  #isStopped = false
  #wake: (() => void) | undefined

  /** Without `since`, it starts now. Throws at once if the changes cannot be read from there. */
  constructor(scope: Scope, collection: Collection, since: unknown) {
    this.#scope = { ...scope }
    this.#id = collection.info().id
    this.position = since === undefined || since === null ? collection.lastChange() : sequenceOf(since)
    collection.changes(this.position, 1)
  }

  /** The changes as they are committed, and an empty batch after each quiet while. */
  async *batches(): AsyncGenerator<Change[]> {
    const { name } = this.#collection().info()
    const stopWatching = databaseOf(this.#scope).watch(name, () => this.#wake?.())
    try {
      while (!this.#isStopped) {
        const changes = this.#collection().changes(this.position, BATCH_SIZE)
        this.position = changes.at(-1)?.sequence ?? this.position
        if (changes.length > 0) {
          yield changes
          await nextTurn()
        } else if (!(await this.#woken())) {
          yield []
        }
      }
    } finally {
      stopWatching()
    }
  }

  stop(): void {
    this.#isStopped = true
    this.#wake?.()
  }

  /** For a generator over `batches`. By itself, one that waits could not be ended before the next change. */
  stoppable<T>(items: AsyncGenerator<T>): AsyncIterableIterator<T> {
    return {
      [Symbol.asyncIterator]() {
        return this
      },
      next: () => items.next(),
      return: () => {
        this.stop()
        return items.return(undefined)
      },
    }
  }

  #collection(): Collection {
    return databaseOf(this.#scope).collection(this.#id)
  }

  #woken(): Promise<boolean> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, QUIET_MS, false).unref()
      this.#wake = () => {
        clearTimeout(timer)
        resolve(true)
      }
    })
  }
}

/** What `collection.changes` returns. It ends when `signal` is aborted. */
export function iterateChanges(
  feed: ChangeFeed,
  signal: AbortSignal | undefined,
): AsyncIterableIterator<unknown> {
  async function* changes(): AsyncGenerator {
    const stop = (): void => feed.stop()
    if (signal?.aborted) return
    signal?.addEventListener('abort', stop)
    try {
      for await (const batch of feed.batches()) {
        for (const change of batch) if (!signal?.aborted) yield JSON.parse(changeText(change))
      }
    } finally {
      signal?.removeEventListener('abort', stop)
    }
  }
  return feed.stoppable(changes())
}
