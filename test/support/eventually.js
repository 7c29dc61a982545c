import { setTimeout as delay } from 'node:timers/promises'

/** Asks until the answer is truthy, and gives it. */
export async function eventually(ask, patienceMs = 30_000) {
  for (const deadline = Date.now() + patienceMs; Date.now() < deadline; await delay(25)) {
    const answer = await ask()
    if (answer) return answer
  }
  throw new Error(`this did not come true: ${String(ask)}`)
}
