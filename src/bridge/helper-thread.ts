import { workerData } from 'node:worker_threads'
import {
  ENDED,
  EVENTS,
  RUNNING,
  STATE,
  toFailure,
  type Call,
  type HelperData,
  type Reply,
} from './protocol.js'

type Exports = Record<string, (...args: unknown[]) => unknown>

const { port, signals } = workerData as HelperData
const modules = new Map<string, Exports>()

function wakeCaller(): void {
  Atomics.add(signals, EVENTS, 1)
  Atomics.notify(signals, EVENTS)
}

async function load(url: string): Promise<Exports> {
  const exports = (await import(url)) as Exports
  modules.set(url, exports)
  return exports
}

async function answer({ id, moduleUrl, name, args }: Call): Promise<void> {
  try {
    const run = (modules.get(moduleUrl) ?? (await load(moduleUrl)))[name]
    if (!run) throw new Error(`${moduleUrl} exports no function '${name}'`)
    port.postMessage({ id, value: await run(...args) } satisfies Reply)
  } catch (error) {
    port.postMessage({ id, failure: toFailure(error) } satisfies Reply)
  }
  wakeCaller()
}

// The caller is blocked and gets no events, so this is its only way to learn of a crash.
process.on('exit', () => {
  Atomics.store(signals, STATE, ENDED)
  wakeCaller()
})

port.on('message', (call: Call) => void answer(call))
Atomics.store(signals, STATE, RUNNING)
wakeCaller()
