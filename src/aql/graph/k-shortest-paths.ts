import { Heap } from '../../values/heap.js'
import type { Link } from './link.js'
import type { PathFinder, Way } from './path-finder.js'
import type { GraphContext } from './search.js'
import { STEP_BYTES } from './step.js'

/** The paths that begin with `way` up to `fork`, and there take none of the `avoided` edges. */
interface Candidate {
  /** The shortest of them. */
  readonly way: Way
  readonly fork: number
  readonly avoided: Way
}

/**
 * All paths without a repeated vertex, shortest first: Yen's algorithm in Lawler's form. The candidates
 * split the remaining paths into disjoint sets, so none is found twice.
 */
export function* kShortestPaths(
  context: GraphContext,
  finder: PathFinder,
  start: string,
  target: string,
): Generator<Way, void> {
  const candidates = new Heap<Candidate>()

  const consider = (root: Way, avoided: Way): void => {
    const visited = new Set([start, ...root.map(({ neighbor }) => neighbor)])
    const forkVertex = root.at(-1)?.neighbor ?? start
    visited.delete(forkVertex)
    // All of them start at the fork, and the search meets them from either end.
    const isAvoided = (link: Link): boolean =>
      avoided.some(
        (other) =>
          (link.neighbor === other.neighbor || link.neighbor === forkVertex) &&
          link.identity === other.identity,
      )
    const rest = finder.shortest(
      forkVertex,
      target,
      (link) => !visited.has(link.neighbor) && !isAvoided(link),
    )
    if (!rest) return
    const way = [...root, ...rest]
    const weight = way.reduce((sum, link) => sum + finder.weightOf(link), 0)
    candidates.push({ way, fork: root.length, avoided }, weight)
    context.reserve(candidates.size * way.length * STEP_BYTES)
  }

  consider([], [])
  for (let best = candidates.pop(); best; best = candidates.pop()) {
    const { way, fork, avoided } = best
    yield way
    // Among equally short paths, one that forks later comes first, as in ArangoDB.
    for (const [position, link] of [...way.entries()].slice(fork).reverse()) {
      consider(way.slice(0, position), position === fork ? [...avoided, link] : [link])
    }
  }
}
