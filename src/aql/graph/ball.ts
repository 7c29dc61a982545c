import type { Link } from './link.js'
import type { EdgeReader } from './reader.js'
import type { GraphContext } from './search.js'
import { STEP_BYTES } from './step.js'

/** Whether a search may follow the link. */
export type LinkFilter = (link: Link) => boolean

/** The last edge of a shortest path to a vertex. The center has none. */
interface Arrival {
  readonly distance: number
  readonly from: string
  readonly link: Link | undefined
  /** The last edges of the other shortest paths. */
  others: Arrival[] | undefined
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
    this.#arrivals.set(center, { distance: 0, from: center, link: undefined, others: undefined })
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
      const isMeeting = (link: Link): boolean =>
        other!.#arrivals.has(link.neighbor) && this.allows?.(link) !== false
      hasMet ||= other !== undefined && links.some((some) => some.some(isMeeting))
      ids.forEach((id, position) =>
        this.#arriveFrom(id, hasMet ? links[position]!.filter(isMeeting) : links[position]!),
      )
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
      const first = this.#arrivals.get(way.at(-1)?.neighbor ?? id)
      if (!first?.link) yield [...way]
      const arrival = choice === 0 ? first : first?.others?.[choice - 1]
      if (arrival?.link) {
        way.push(arrival.link.backTo(arrival.from))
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
      const arrival = { distance: this.radius, from: id, link, others: undefined }
      this.#linkCount++
      if (known) {
        known.others ??= []
        known.others.push(arrival)
      } else {
        this.#arrivals.set(link.neighbor, arrival)
        this.shell.push(link.neighbor)
      }
    }
  }
}
