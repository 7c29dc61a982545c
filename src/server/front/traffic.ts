import type { TrafficSlot } from '../../api/server-control.js'

export const SLOT_MS = 10_000
export const KEPT_SLOTS = 90

/** What one route has answered lately. Only the slots of time that had a request are kept. */
export class Traffic {
  readonly #slots: TrafficSlot[] = []

  record(status: number, seconds: number): void {
    const start = Math.floor(Date.now() / SLOT_MS) * SLOT_MS
    let slot = this.#slots.at(-1)
    if (slot?.start !== start) {
      slot = { start, requests: 0, clientErrors: 0, serverErrors: 0, seconds: 0, slowest: 0 }
      if (this.#slots.push(slot) > KEPT_SLOTS) this.#slots.shift()
    }
    slot.requests++
    if (status >= 500) slot.serverErrors++
    else if (status >= 400) slot.clientErrors++
    slot.seconds += seconds
    slot.slowest = Math.max(slot.slowest, seconds)
  }

  since(time: number): TrafficSlot[] {
    return this.#slots.filter(({ start }) => start >= time)
  }
}
