import { setTimeout as delay } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'

/** The folder of a service that blocks, waits, streams and fails on request. */
export const PROBE = fileURLToPath(new URL('../fixtures/server/probe', import.meta.url))

/** Asks until the answer is truthy, and gives it. */
export async function eventually(ask) {
  for (const deadline = Date.now() + 30_000; Date.now() < deadline; await delay(25)) {
    const answer = await ask()
    if (answer) return answer
  }
  throw new Error(`this did not come true: ${String(ask)}`)
}

/** Waits until a handler of the probe has begun under that name. */
export const begun = (request, name, prefix = '') =>
  eventually(async () => (await request('GET', `${prefix}/_api/document/signals/${name}`)).status === 200)

/** Lets that handler finish. */
export const letGo = (request, name, prefix = '') =>
  request('POST', `${prefix}/_api/document/signals`, { _key: `${name}-go` })
