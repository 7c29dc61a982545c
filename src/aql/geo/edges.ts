import { coincide, cross, dot, normalize, subtract, TOLERANCE, type Vector } from './sphere.js'

/** Throws when the query that asked for a long computation has to stop. */
export interface Interruptible {
  checkpoint(): void
}

/** The shorter arc of the great circle through two points. */
export interface Edge {
  readonly from: Vector
  readonly to: Vector
  /** The pole of the great circle on the left-hand side. */
  readonly normal: Vector
}

/** Joins each vertex to the next, leaving out repeated ones. */
export function edgesAlong(vertices: readonly Vector[]): Edge[] {
  const edges: Edge[] = []
  let from: Vector | undefined
  for (const to of vertices) {
    if (from && coincide(from, to)) continue
    if (from) edges.push({ from, to, normal: normalize(cross(from, subtract(to, from))) })
    from = to
  }
  return edges
}

/** 1 on the left, -1 on the right, 0 on the great circle. */
function sideOf({ from, normal }: Edge, point: Vector): number {
  const height = dot(normal, subtract(point, from))
  return Math.abs(height) < TOLERANCE ? 0 : Math.sign(height)
}

export function liesOn(edge: Edge, point: Vector): boolean {
  if (sideOf(edge, point) !== 0) return false
  return dot(subtract(point, edge.from), subtract(point, edge.to)) <= 0 || isEndOf(edge, point)
}

export const isEndOf = ({ from, to }: Edge, point: Vector): boolean =>
  coincide(from, point) || coincide(to, point)

/** Whether the edges cross at a point that is an end of neither. */
export function crosses(a: Edge, b: Edge): boolean {
  const side = sideOf(a, b.to)
  return side !== 0 && sideOf(a, b.from) === -side && sideOf(b, a.from) === side && sideOf(b, a.to) === -side
}

/** The ends of `other` that lie on `edge`. */
export const endsOn = (edge: Edge, other: Edge): Vector[] =>
  [other.from, other.to].filter((end) => liesOn(edge, end))

/**
 * The pairs of edges that may meet: one of each list, or with one list any two of it. It sweeps along an
 * axis and pairs only edges whose shadows on that axis overlap.
 */
export function* closePairs(
  work: Interruptible,
  first: readonly Edge[],
  second?: readonly Edge[],
): Generator<[Edge, Edge]> {
  if (!first[0]) return
  const axis = normalize(subtract(first[0].to, first[0].from))
  const shadows = [first, second ?? []]
    .flatMap((edges, list) => edges.map((edge) => ({ edge, list, ...shadowOf(edge, axis) })))
    .sort((a, b) => a.start - b.start)

  const open: (typeof shadows)[] = [[], []]
  for (const shadow of shadows) {
    work.checkpoint()
    const otherList = second ? 1 - shadow.list : 0
    const overlapping = (open[otherList] ?? []).filter(({ end }) => end >= shadow.start)
    for (const { edge } of overlapping) yield shadow.list === 0 ? [shadow.edge, edge] : [edge, shadow.edge]
    open[otherList] = overlapping
    open[shadow.list]?.push(shadow)
  }
}

function shadowOf({ from, to }: Edge, axis: Vector): { start: number; end: number } {
  // An arc is never further from its chord than a quarter of the chord's square.
  const chord = subtract(to, from)
  const bulge = dot(chord, chord) / 4 + TOLERANCE
  const ends = [dot(from, axis), dot(to, axis)]
  return { start: Math.min(...ends) - bulge, end: Math.max(...ends) + bulge }
}
