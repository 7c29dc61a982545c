import { readSync, writeSync } from 'node:fs'
import { bridgeTo } from '../../bridge/index.js'
import { codeOf } from '../../values/errors.js'
import { blockFor } from '../../values/time.js'
import type * as Dialer from './dialer.js'

// The descriptors die with the helper thread, so it runs nothing else.
const dialer = bridgeTo<typeof Dialer>(new URL('./dialer.js', import.meta.url), { hasOwnThread: true })

const SHORTEST_PAUSE_MS = 0.05
const LONGEST_PAUSE_MS = 2
/** A pause is this share of the time waited so far, which bounds how late an answer is noticed. */
const PAUSE_SHARE = 0.25

const NOTHING = Buffer.alloc(0)
let readBuffer: Buffer | undefined

/** The bytes to and from a server at which `pg` has logged in, for a thread that waits for them. */
export abstract class Wire {
  protected unsent: Buffer = NOTHING

  constructor(protected readonly line: number) {}

  static open(url: string): Wire {
    const { line, descriptor } = dialer.dial(url)
    return descriptor === undefined ? new RelayedWire(line) : new DirectWire(line, descriptor)
  }

  /** The bytes leave during `receive`. */
  send(bytes: Buffer): void {
    this.unsent = bytes
  }

  /** The next bytes, or undefined if none came in time. Throws if the connection has ended. */
  abstract receive(timeoutMs: number): Buffer | undefined

  close(farewell?: Buffer): void {
    dialer.hangUp(this.line, farewell)
  }
}

class RelayedWire extends Wire {
  receive(timeoutMs: number): Buffer | undefined {
    // A cloned Buffer would bring its whole pool along.
    const unsent = new Uint8Array(this.unsent)
    this.unsent = NOTHING
    const bytes = dialer.exchange(this.line, unsent, timeoutMs)
    return bytes && Buffer.from(bytes.buffer)
  }
}

/**
 * Uses the socket from this thread, at a third of the cost of waking another one twice. Node cannot wait for a
 * descriptor with a timeout, and nothing could end a blocking read on a silent network, so it sleeps between looks.
 */
class DirectWire extends Wire {
  /** Looking much sooner than any answer has ever come is in vain. */
  #quickestMs: number | undefined

  constructor(
    line: number,
    private readonly descriptor: number,
  ) {
    super(line)
  }

  receive(timeoutMs: number): Buffer | undefined {
    const isNewRequest = this.#write()
    const start = performance.now()
    const sureWait = isNewRequest ? (this.#quickestMs ?? 0) / 2 : 0
    if (sureWait > SHORTEST_PAUSE_MS) blockFor(Math.min(sureWait, LONGEST_PAUSE_MS))
    for (let since = start; ;) {
      const bytes = this.#read()
      const now = performance.now()
      if (bytes && isNewRequest) this.#quickestMs = Math.min(now - start, this.#quickestMs ?? Infinity)
      if (bytes || now - since >= timeoutMs) return bytes
      if (this.#write()) since = now
      else blockFor(Math.min(Math.max((now - since) * PAUSE_SHARE, SHORTEST_PAUSE_MS), LONGEST_PAUSE_MS))
    }
  }

  /** Whether any bytes have left. */
  #write(): boolean {
    const { descriptor, unsent } = this
    const length = unsent.length > 0 ? ifReady(() => writeSync(descriptor, unsent)) : undefined
    if (length) this.unsent = length < unsent.length ? unsent.subarray(length) : NOTHING
    return Boolean(length)
  }

  #read(): Buffer | undefined {
    const buffer = (readBuffer ??= Buffer.allocUnsafeSlow(256 * 1024))
    const length = ifReady(() => readSync(this.descriptor, buffer, 0, buffer.length, null))
    if (length === 0) throw new Error('the server has closed the connection')
    return length === undefined ? undefined : Buffer.from(buffer.subarray(0, length))
  }
}

/** Undefined if the socket is not ready. Node says so with an exception, whose stack would cost more than the call. */
function ifReady(transfer: () => number): number | undefined {
  const { stackTraceLimit } = Error
  Error.stackTraceLimit = 0
  try {
    return transfer()
  } catch (error) {
    if (codeOf(error) === 'EAGAIN') return undefined
    throw error
  } finally {
    Error.stackTraceLimit = stackTraceLimit
  }
}
