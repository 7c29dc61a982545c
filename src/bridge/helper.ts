import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads'
import { arangoError } from '../values/errors.js'
import {
  ENDED,
  EVENTS,
  SLOT_COUNT,
  STARTING,
  STATE,
  toError,
  type Call,
  type HelperData,
  type Reply,
} from './protocol.js'

const START_TIMEOUT_MS = 60_000

/** One helper thread, as the thread that waits for it sees it. It never keeps the process alive. */
export class Helper {
  readonly #signals = new Int32Array(new SharedArrayBuffer(SLOT_COUNT * Int32Array.BYTES_PER_ELEMENT))
  readonly #port: MessagePort
  readonly #worker: Worker
  #lastId = 0

  constructor() {
    const { port1, port2 } = new MessageChannel()
    this.#port = port1
    this.#worker = new Worker(new URL('./helper-thread.js', import.meta.url), {
      workerData: { port: port2, signals: this.#signals } satisfies HelperData,
      transferList: [port2],
      // Flags such as --inspect-brk or --input-type would keep it from starting.
      execArgv: [],
    })
    this.#worker.on('error', () => Atomics.store(this.#signals, STATE, ENDED))
    this.#worker.unref()
    Atomics.wait(this.#signals, EVENTS, 0, START_TIMEOUT_MS)
    if (Atomics.load(this.#signals, STATE) === STARTING) this.end()
  }

  get hasEnded(): boolean {
    return Atomics.load(this.#signals, STATE) === ENDED
  }

  call(moduleUrl: string, name: string, args: unknown[], timeoutMs: number): unknown {
    const id = ++this.#lastId
    this.#port.postMessage({ id, moduleUrl, name, args } satisfies Call)
    const reply = this.#waitFor(id, performance.now() + timeoutMs)
    if ('failure' in reply) throw toError(reply.failure)
    return reply.value
  }

  end(): void {
    Atomics.store(this.#signals, STATE, ENDED)
    this.#port.close()
    void this.#worker.terminate()
  }

  #waitFor(id: number, deadline: number): Reply {
    for (;;) {
      // Read before the port, so that a reply that arrives in between ends the wait at once.
      const events = Atomics.load(this.#signals, EVENTS)
      const reply = receiveMessageOnPort(this.#port)?.message as Reply | undefined
      if (reply?.id === id) return reply
      if (reply) continue // The late reply to a call that timed out.
      if (this.hasEnded) throw arangoError('INTERNAL', 'the helper thread ended before it answered')
      const remaining = deadline - performance.now()
      if (remaining <= 0) throw arangoError('REQUEST_CANCELED', 'the helper thread did not answer in time')
      Atomics.wait(this.#signals, EVENTS, events, remaining)
    }
  }
}
