import type { Chunk } from '../../http/message.js'

/** How long an open stream may go on after its service was replaced. */
const STREAM_GRACE_MS = 10_000

type Stream = AsyncIterable<Chunk>

/** The asynchronous requests, scripts and streams that a service has not finished. */
export class PendingWork {
  readonly #streams = new Set<() => void>()
  #count = 0
  #onIdle: (() => void) | undefined

  /** Returns the function that ends the piece of work. */
  begin(): () => void {
    this.#count++
    return () => {
      if (--this.#count === 0) this.#onIdle?.()
    }
  }

  /** The same stream, which `drain` can break off. `onEnd` is called once, however it ends. */
  breakable(stream: Stream, onEnd: () => void): Stream {
    const source = stream[Symbol.asyncIterator]()
    let rejectRead: ((error: Error) => void) | undefined
    let broken: Error | undefined
    const end = (): void => {
      if (this.#streams.delete(breakOff)) onEnd()
    }
    const breakOff = (): void => {
      rejectRead?.((broken = new Error('the service was unloaded')))
      Promise.resolve(source.return?.()).catch(() => {})
      end()
    }
    this.#streams.add(breakOff)
    const iterator: AsyncIterableIterator<string | Uint8Array> = {
      [Symbol.asyncIterator]: () => iterator,
      async next() {
        try {
          if (broken) throw broken
          const step = await new Promise<IteratorResult<string | Uint8Array>>((resolve, reject) => {
            rejectRead = reject
            source.next().then(resolve, reject)
          })
          if (step.done) end()
          return step
        } catch (error) {
          end()
          throw error
        }
      },
      async return() {
        try {
          await source.return?.()
        } finally {
          end()
        }
        return { done: true, value: undefined }
      },
    }
    return iterator
  }

  /** Calls `onIdle` once all work has ended. Streams that go on for too long are broken off. */
  drain(onIdle: () => void): void {
    // A handler that is running right now has yet to return its promise.
    queueMicrotask(() => {
      if (this.#count === 0) return onIdle()
      const timer = setInterval(
        () => this.#streams.forEach((breakOff) => breakOff()),
        STREAM_GRACE_MS,
      ).unref()
      this.#onIdle = () => {
        clearInterval(timer)
        onIdle()
      }
    })
  }
}
