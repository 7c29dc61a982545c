import type { EdgeReader, Link } from './reader.js'
import type { GraphContext } from './search.js'
import { STEP_BYTES } from './step.js'

/** Whether a search may follow the link. */
export type LinkFilter = (link: Link) => boolean

interface Arrival {
  readonly distance: number
  /** The links back towards the center, one for each last edge of a shortest path. */
  readonly back: Link[]
}

const BATCH = 512

/** The vertices within some number of edges of a center. It grows by one level at a time. */
export class Ball {
  radius = 0
  /** The vertices at distance `radius`, in the order they were found. */
  shell: string[]
  readonly #arrivals = new Map<string, Arrival>()
  #linkCount = 0

  constructor(
    private readonly context: GraphContext,
    private readonly edges: EdgeReader,
    center: string,
    private readonly allows?: LinkFilter,
  ) {
    this.shell = [center]
    this.#arrivals.set(center, { distance: 0, back: [] })
  }

  distanceTo(id: string): number | undefined {
    return this.#arrivals.get(id)?.distance
  }

  /** Once the ball has met the other, it takes in nothing else, so it must not grow again. */
  grow(other?: Ball): void {
    const inner = this.shell
    this.shell = []
    this.radius++
    let hasMet = false
    for (let offset = 0; offset < inner.length; offset += BATCH) {
      const ids = inner.slice(offset, offset + BATCH)
      const links = this.edges.linksOf(ids)
      const meeting = other
        ? links.map((some) =>
            some.filter((link) => other.#arrivals.has(link.neighbor) && this.allows?.(link) !== false),
          )
        : []
      hasMet ||= meeting.some(({ length }) => length > 0)
      ids.forEach((id, position) => this.#arriveFrom(id, (hasMet ? meeting : links)[position] ?? []))
      this.context.checkpoint()
      this.context.reserve(this.#linkCount * STEP_BYTES)
    }
  }

  /** Every shortest way from a vertex of the ball back to the center. */
  *waysBack(id: string): Generator<Link[], void> {
    const way: Link[] = []
    const choices: number[] = []
    let choice = 0
    for (;;) {
      const back = this.#arrivals.get(way.at(-1)?.neighbor ?? id)?.back ?? []
      if (back.length === 0) yield [...way]
      const link = back[choice]
      if (link) {
        way.push(link)
        choices.push(choice)
        choice = 0
      } else {
        const previous = choices.pop()
        if (previous === undefined) return
        way.pop()
        choice = previous + 1
      }
    }
  }

  #arriveFrom(id: string, links: readonly Link[]): void {
    for (const link of links) {
      const known = this.#arrivals.get(link.neighbor)
      if ((known && known.distance < this.radius) || this.allows?.(link) === false) continue
      const back = { edge: link.edge, neighbor: id }
      this.#linkCount++
      if (known) {
        known.back.push(back)
      } else {
        this.#arrivals.set(link.neighbor, { distance: this.radius, back: [back] })
        this.shell.push(link.neighbor)
      }
    }
  }
}
