import { setImmediate as nextTurn } from 'node:timers/promises'
import type { Chunk } from '../../http/message.js'
import { trimmed } from '../protocol.js'
import { describeFault } from './faults.js'
import type { FrontPort } from './front-port.js'

/** How far a stream may be ahead of what the client's socket has taken. */
const WINDOW = 64 * 1024
/** Each chunk costs memory beyond its length, so many tiny ones fill the window too. */
const CHUNK_OVERHEAD = 256

export const forTransport = (chunk: Chunk): Chunk => (typeof chunk === 'string' ? chunk : trimmed(chunk))

interface Stream {
  readonly iterator: AsyncIterator<Chunk>
  unwritten: number
  resume?: () => void
}

/** The responses that this worker is streaming. */
export class Streams {
  readonly #open = new Map<number, Stream>()

  constructor(private readonly front: FrontPort) {}

  async pump(ticket: number, body: AsyncIterable<Chunk>): Promise<void> {
    try {
      const stream: Stream = { iterator: body[Symbol.asyncIterator](), unwritten: 0 }
      this.#open.set(ticket, stream)
      while (this.#open.has(ticket)) {
        const step = await stream.iterator.next()
        if (!this.#open.has(ticket)) return
        if (step.done) return this.#end(ticket, true)
        this.front.post(['chunk', ticket, forTransport(step.value)])
        stream.unwritten += step.value.length + CHUNK_OVERHEAD
        if (stream.unwritten > WINDOW) await new Promise<void>((resolve) => (stream.resume = resolve))
      }
    } catch (error) {
      this.front.log('error', 'requests', `a streamed response failed: ${describeFault(error)}`)
      this.#end(ticket, false)
    }
  }

  written(ticket: number, length: number): void {
    const stream = this.#open.get(ticket)
    if (!stream) return
    stream.unwritten -= length + CHUNK_OVERHEAD
    if (stream.unwritten <= WINDOW / 2) stream.resume?.()
  }

  /** The client has gone. */
  cancel(ticket: number): void {
    const stream = this.#open.get(ticket)
    if (!stream) return
    this.#end(ticket, false)
    stream.resume?.()
    this.discard(stream.iterator)
  }

  /** Ends every stream, and gives their clean-up a turn to run. */
  async close(): Promise<void> {
    for (const ticket of this.#open.keys()) this.cancel(ticket)
    await nextTurn()
  }

  discard(iterator: AsyncIterator<Chunk>): void {
    new Promise((resolve) => resolve(iterator.return?.())).catch((error) =>
      this.front.log('error', 'requests', `ending a streamed response failed: ${describeFault(error)}`),
    )
  }

  #end(ticket: number, complete: boolean): void {
    this.#open.delete(ticket)
    this.front.post(['end', ticket, complete])
  }
}
