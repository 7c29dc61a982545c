import type { ReadOptions } from '../data-source.js'
import { Ball, type LinkFilter } from './ball.js'
import { Heap } from '../../values/heap.js'
import type { Link } from './link.js'
import { EdgeReader, reverse, type Weigh } from './reader.js'
import type { DirectedCollection, GraphContext } from './search.js'
import { STEP_BYTES } from './step.js'

/** The links from a start vertex, which is known from elsewhere, to the end of a path. */
export type Way = readonly Link[]

/** Searches from both ends at once, which visits about the square root of what one search would. */
export class PathFinder {
  readonly #forward: EdgeReader
  readonly #backward: EdgeReader

  constructor(
    private readonly context: GraphContext,
    collections: readonly DirectedCollection[],
    readOptions: ReadOptions,
    /** Without it, the shortest path is the one with the fewest edges. */
    private readonly weigh: Weigh | undefined,
  ) {
    this.#forward = new EdgeReader(context, collections, readOptions)
    this.#backward = new EdgeReader(context, reverse(collections), readOptions)
  }

  weightOf(link: Link): number {
    return this.weigh?.(link) ?? 1
  }

  shortest(start: string, target: string, allows?: LinkFilter): Way | undefined {
    if (this.weigh) return this.#lightest(start, target, this.weigh, allows)
    const [first] = this.allShortest(start, target, allows)
    return first
  }

  /** All paths with the fewest edges. */
  *allShortest(start: string, target: string, allows?: LinkFilter): Generator<Way, void> {
    const fromStart = new Ball(this.context, this.#forward, start, allows)
    const fromTarget = new Ball(this.context, this.#backward, target, allows)
    let meetings = start === target ? [start] : []
    while (meetings.length === 0) {
      const lead = fromStart.shell.length - fromTarget.shell.length || fromStart.radius - fromTarget.radius
      const [growing, waiting] = lead <= 0 ? [fromStart, fromTarget] : [fromTarget, fromStart]
      if (growing.shell.length === 0) return
      growing.grow(waiting)
      meetings = waiting.shell.filter((id) => growing.distanceTo(id) !== undefined)
    }
    for (const meeting of meetings) {
      for (const back of fromStart.waysBack(meeting)) {
        const firstHalf = turnAround(meeting, back)
        for (const secondHalf of fromTarget.waysBack(meeting)) {
          this.context.checkpoint()
          yield [...firstHalf, ...secondHalf]
        }
      }
    }
  }

  #lightest(start: string, target: string, weigh: Weigh, allows?: LinkFilter): Way | undefined {
    const fromStart = new Dijkstra(this.#forward, start, weigh, allows)
    const fromTarget = new Dijkstra(this.#backward, target, weigh, allows)
    let meeting = start === target ? start : undefined
    let best = start === target ? 0 : Infinity
    while (fromStart.radius + fromTarget.radius < best) {
      const growing = fromStart.size <= fromTarget.size ? fromStart : fromTarget
      for (const id of growing.settleNext()) {
        const weight = fromStart.weightTo(id) + fromTarget.weightTo(id)
        if (weight < best) [best, meeting] = [weight, id]
      }
      this.context.checkpoint()
      this.context.reserve((fromStart.size + fromTarget.size) * STEP_BYTES)
    }
    if (meeting === undefined) return undefined
    return [...turnAround(meeting, fromStart.wayBack(meeting)), ...fromTarget.wayBack(meeting)]
  }
}

/** The same edges in the other direction, ending at `from`. */
function turnAround(from: string, way: Way): Link[] {
  return way.map((link, position) => link.backTo(way[position - 1]?.neighbor ?? from)).reverse()
}

/** One side of a weighted search. */
class Dijkstra {
  readonly #best = new Map<string, { weight: number; back?: Link }>()
  readonly #open = new Heap<string>()

  constructor(
    private readonly edges: EdgeReader,
    center: string,
    private readonly weigh: Weigh,
    private readonly allows: LinkFilter | undefined,
  ) {
    this.#best.set(center, { weight: 0 })
    this.#open.push(center, 0)
  }

  get size(): number {
    return this.#best.size
  }

  /** Every vertex nearer than this is settled. */
  get radius(): number {
    return this.#open.lowestPriority
  }

  weightTo(id: string): number {
    return this.#best.get(id)?.weight ?? Infinity
  }

  /** Continues from the nearest open vertex, and returns the vertices to which that gave a lighter way. */
  settleNext(): string[] {
    const { radius } = this
    const id = this.#open.pop()
    if (id === undefined || radius > this.weightTo(id)) return []
    const improved: string[] = []
    for (const link of this.edges.linksOf([id])[0] ?? []) {
      if (this.allows?.(link) === false) continue
      const weight = radius + this.weigh(link)
      if (weight >= this.weightTo(link.neighbor)) continue
      this.#best.set(link.neighbor, { weight, back: link.backTo(id) })
      this.#open.push(link.neighbor, weight)
      improved.push(link.neighbor)
    }
    return improved
  }

  wayBack(id: string): Link[] {
    const way: Link[] = []
    for (let link = this.#best.get(id)?.back; link; link = this.#best.get(link.neighbor)?.back) way.push(link)
    return way
  }
}
