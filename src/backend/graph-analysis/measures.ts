import { sum } from '../../values/sum.js'
import type { Value, ValueObject } from '../../values/value.js'
import { lengthFor, reach, type Reached } from './distances.js'
import { selectIds } from './examples.js'
import { linksFor, type GraphView } from './view.js'

/** A number for each vertex, by its id. */
export type Scores = Record<string, number>

const largest = (numbers: number[]): number => numbers.reduce((a, b) => Math.max(a, b), 0)

const mapScores = (scores: Scores, change: (score: number) => number): Scores =>
  Object.fromEntries(Object.entries(scores).map(([id, score]) => [id, score === 0 ? 0 : change(score)]))

function normalized(scores: Scores): Scores {
  const top = largest(Object.values(scores))
  return mapScores(scores, (score) => score / top)
}

const inverted = (scores: Scores): Scores => mapScores(scores, (score) => 1 / score)

function searcher(view: GraphView, options: ValueObject): (start: string) => Map<string, Reached> {
  const linksOf = linksFor(view, options)
  const length = lengthFor(options)
  return (start) => reach(view, linksOf, length, start)
}

/** Scores each vertex by its distances to those that it can reach. */
const byDistances =
  (combine: (distances: number[]) => number) =>
  (view: GraphView, example: Value, options: ValueObject): Scores => {
    const search = searcher(view, options)
    const targets = selectIds(view, null, options.endVertexCollectionRestriction)
    return Object.fromEntries(
      selectIds(view, example, options.startVertexCollectionRestriction).map((start) => {
        const reached = search(start)
        return [start, combine(targets.map((id) => reached.get(id)?.distance ?? 0))]
      }),
    )
  }

export const absoluteEccentricity = byDistances(largest)

export const absoluteCloseness = byDistances(sum)

/** Brandes' algorithm: each ordered pair of vertices shares one point among its shortest paths. */
export function absoluteBetweenness(view: GraphView, example: Value, options: ValueObject): Scores {
  const search = searcher(view, options)
  const read = (counts: Map<string, number>, id: string): number => counts.get(id) ?? 0
  const totals = new Map<string, number>()
  for (const start of selectIds(view, null)) {
    const nearestFirst = [...search(start)].slice(1)
    const pathCounts = new Map([[start, 1]])
    for (const [id, { back }] of nearestFirst)
      pathCounts.set(id, sum(back.map(({ neighbor }) => read(pathCounts, neighbor))))
    const shares = new Map<string, number>()
    for (const [id, { back }] of nearestFirst.reverse()) {
      totals.set(id, read(totals, id) + read(shares, id))
      const perPath = (1 + read(shares, id)) / read(pathCounts, id)
      for (const { neighbor } of back)
        shares.set(neighbor, read(shares, neighbor) + perPath * read(pathCounts, neighbor))
    }
  }
  return Object.fromEntries(selectIds(view, example).map((id) => [id, read(totals, id)]))
}

export const eccentricity = (view: GraphView, options: ValueObject): Scores =>
  normalized(inverted(absoluteEccentricity(view, null, options)))

export const closeness = (view: GraphView, options: ValueObject): Scores =>
  normalized(inverted(absoluteCloseness(view, null, options)))

export const betweenness = (view: GraphView, options: ValueObject): Scores =>
  normalized(absoluteBetweenness(view, null, options))

export const diameter = (view: GraphView, options: ValueObject): number =>
  largest(Object.values(absoluteEccentricity(view, null, options)))

/** A vertex that reaches no other does not count. */
export function radius(view: GraphView, options: ValueObject): number {
  const scores = Object.values(absoluteEccentricity(view, null, options)).filter((score) => score > 0)
  return scores.reduce((a, b) => Math.min(a, b), scores[0] ?? 0)
}
