import type { ResponseData } from './protocol.js'

const CAPACITY = 2 ** 18
/** Counts of bytes, which wrap around. Each has one writer, and a cache line of its own. */
const [WRITTEN, TAKEN] = [0, 16]
const COUNTER_BYTES = 128
/** A record is the lengths of its head and its body, and then both. */
const LENGTH_BYTES = 8
const MAX_BYTES_PER_CHARACTER = 3
/** In place of a head's length: the rest of the ring is unused, and the next record is at its start. */
const WRAP = -1
const NO_BODY = -1

const recordSize = (textBytes: number): number => LENGTH_BYTES + ((textBytes + 7) & ~7)

/**
 * A ring in shared memory that takes one worker's responses to the front thread.
 *
 * A message would wake the front thread for each response, which costs more than the response does. Nor can
 * a worker hold responses back to send several at once, since its next request may block it for minutes.
 * What lies here, the front thread can collect whenever it looks.
 */
export class Mailbox {
  readonly #counters: Int32Array
  readonly #words: Int32Array
  readonly #bytes: Buffer

  constructor(readonly buffer = new SharedArrayBuffer(COUNTER_BYTES + CAPACITY)) {
    this.#counters = new Int32Array(buffer)
    this.#words = new Int32Array(buffer, COUNTER_BYTES)
    this.#bytes = Buffer.from(buffer, COUNTER_BYTES)
  }

  get isEmpty(): boolean {
    return Atomics.load(this.#counters, TAKEN) === Atomics.load(this.#counters, WRITTEN)
  }

  /** False if the body is not text, or if there is no room. */
  put([, ticket, status, headers, body, fromService, routeKey]: ResponseData): boolean {
    if (typeof body === 'object') return false
    const head = JSON.stringify([ticket, status, headers, fromService, routeKey ?? ''])
    const mostBytes = recordSize((head.length + (body?.length ?? 0)) * MAX_BYTES_PER_CHARACTER)
    const written = Atomics.load(this.#counters, WRITTEN)
    const end = written & (CAPACITY - 1)
    const skipped = end + mostBytes > CAPACITY ? CAPACITY - end : 0
    const used = (written - Atomics.load(this.#counters, TAKEN)) | 0
    if (used + skipped + mostBytes > CAPACITY) return false

    if (skipped > 0) this.#words[end >> 2] = WRAP
    const start = skipped > 0 ? 0 : end
    const headBytes = this.#bytes.write(head, start + LENGTH_BYTES)
    const bodyBytes = body ? this.#bytes.write(body, start + LENGTH_BYTES + headBytes) : 0
    this.#words[start >> 2] = headBytes
    this.#words[(start >> 2) + 1] = body === undefined ? NO_BODY : bodyBytes
    Atomics.add(this.#counters, WRITTEN, skipped + recordSize(headBytes + bodyBytes))
    return true
  }

  take(): ResponseData | undefined {
    if (this.isEmpty) return undefined
    const end = Atomics.load(this.#counters, TAKEN) & (CAPACITY - 1)
    const skipped = this.#words[end >> 2] === WRAP ? CAPACITY - end : 0
    const start = skipped > 0 ? 0 : end
    const headBytes = this.#words[start >> 2]!
    const bodyBytes = this.#words[(start >> 2) + 1]!
    const bodyStart = start + LENGTH_BYTES + headBytes
    const head = this.#bytes.toString('utf8', start + LENGTH_BYTES, bodyStart)
    const body =
      bodyBytes === NO_BODY ? undefined : this.#bytes.toString('utf8', bodyStart, bodyStart + bodyBytes)
    Atomics.add(this.#counters, TAKEN, skipped + recordSize(headBytes + Math.max(bodyBytes, 0)))

    const [ticket, status, headers, fromService, routeKey] = JSON.parse(head) as Head
    return ['response', ticket, status, headers, body, fromService, routeKey || undefined]
  }
}

type Head = [ticket: number, status: number, headers: ResponseData[3], fromService: boolean, routeKey: string]
