import type { Distribution, ServerFigures, ServiceTraffic } from '../../api/server-control.js'
import { BYTES_CUTS, SECONDS_CUTS } from '../../values/distributions.js'
import { routeKeyOf, splitRouteKey } from '../protocol.js'
import { KEPT_SLOTS, SLOT_MS, Traffic } from './traffic.js'

const MAX_ROUTES = 5000

interface AnsweredRequest {
  method: string
  status: number
  routeKey: string | undefined
  seconds: number
  queueSeconds: number
  bytesReceived: number
  bytesSent: number
}

const distribution = (cuts: readonly number[]): Distribution => ({
  sum: 0,
  count: 0,
  counts: Array.from({ length: cuts.length + 1 }, () => 0),
  cuts,
})

function observe(target: Distribution, value: number): void {
  let bucket = 0
  while (bucket < target.cuts.length && value > target.cuts[bucket]!) bucket++
  target.counts[bucket]!++
  target.count++
  target.sum += value
}

const count = <Key>(counters: Map<Key, number>, key: Key): unknown =>
  counters.set(key, (counters.get(key) ?? 0) + 1)

/** Counts and times of the answered requests. */
export class Figures {
  connections = 0
  asyncRequests = 0
  queueTimeViolations = 0

  readonly #startedAt = performance.now()
  readonly #byMethod = new Map<string, number>()
  readonly #routes = new Map<
    string,
    { byStatus: Map<number, number>; seconds: Distribution; traffic: Traffic }
  >()
  readonly #totalTime = distribution(SECONDS_CUTS)
  readonly #queueTime = distribution(SECONDS_CUTS)
  readonly #bytesSent = distribution(BYTES_CUTS)
  readonly #bytesReceived = distribution(BYTES_CUTS)

  record(request: AnsweredRequest): void {
    count(this.#byMethod, request.method)
    observe(this.#totalTime, request.seconds)
    observe(this.#queueTime, request.queueSeconds)
    observe(this.#bytesSent, request.bytesSent)
    observe(this.#bytesReceived, request.bytesReceived)
    if (request.routeKey === undefined) return

    let route = this.#routes.get(request.routeKey)
    if (!route) {
      // The oldest makes room, so that routes of databases long dropped cannot crowd out new ones.
      if (this.#routes.size >= MAX_ROUTES) this.#routes.delete(this.#routes.keys().next().value!)
      route = { byStatus: new Map(), seconds: distribution(SECONDS_CUTS), traffic: new Traffic() }
      this.#routes.set(request.routeKey, route)
    }
    count(route.byStatus, request.status)
    observe(route.seconds, request.seconds)
    route.traffic.record(request.status, request.seconds)
  }

  traffic(database: string, service: string): ServiceTraffic {
    const start = (Math.floor(Date.now() / SLOT_MS) + 1 - KEPT_SLOTS) * SLOT_MS
    const prefix = routeKeyOf(database, service, '')
    const routes = [...this.#routes]
      .filter(([key]) => key.startsWith(prefix))
      .map(([key, { traffic }]) => ({ route: key.slice(prefix.length), slots: traffic.since(start) }))
      .filter(({ slots }) => slots.length > 0)
    return { start, slotLength: SLOT_MS, slotCount: KEPT_SLOTS, routes }
  }

  report(workers: ServerFigures['workers']): ServerFigures {
    return {
      uptime: (performance.now() - this.#startedAt) / 1000,
      connections: this.connections,
      requestsByMethod: Object.fromEntries(this.#byMethod),
      asyncRequests: this.asyncRequests,
      totalTime: this.#totalTime,
      queueTime: this.#queueTime,
      bytesSent: this.#bytesSent,
      bytesReceived: this.#bytesReceived,
      routes: Array.from(this.#routes, ([key, { byStatus, seconds }]) => ({
        ...splitRouteKey(key),
        byStatus: Object.fromEntries(byStatus),
        seconds,
      })),
      workers,
      queueTimeViolations: this.queueTimeViolations,
    }
  }
}
