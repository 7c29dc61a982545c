import { closePairs, crosses, type Edge, endsOn, type Interruptible } from './edges.js'
import { locate, type Shape, verticesOf } from './shape.js'
import {
  add,
  angleBetween,
  coincide,
  midpoint,
  normalize,
  scale,
  TOLERANCE,
  toVector,
  type Vector,
} from './sphere.js'

/** How far beside an edge a point is taken to see which side a shape is on. */
const SIDE_STEP = 100 * TOLERANCE

const areApart = (a: Shape, b: Shape): boolean =>
  angleBetween(toVector(a.centroid), toVector(b.centroid)) > a.reach + b.reach + TOLERANCE

const firstEdges = ({ paths }: Shape): Edge[] => paths.flatMap((path) => path.slice(0, 1))

/** One point of each connected part. */
const representatives = (shape: Shape): Vector[] => [
  ...shape.points,
  ...firstEdges(shape).map(({ from }) => from),
]

function anyIs(
  wanted: 'met' | 'inside' | 'outside',
  shape: Shape,
  points: Vector[],
  work: Interruptible,
): boolean {
  return points.some((point) => {
    work.checkpoint()
    const location = locate(shape, point)
    return wanted === 'met' ? location !== 'outside' : location === wanted
  })
}

function edgePairs(a: Shape, b: Shape, work: Interruptible): Iterable<[Edge, Edge]> {
  return a.paths.length > 0 && b.paths.length > 0 ? closePairs(work, a.paths.flat(), b.paths.flat()) : []
}

export function intersects(a: Shape, b: Shape, work: Interruptible): boolean {
  if (areApart(a, b)) return false
  if (anyIs('met', a, representatives(b), work) || anyIs('met', b, representatives(a), work)) return true
  for (const [x, y] of edgePairs(a, b, work)) {
    if (crosses(x, y) || endsOn(x, y).length > 0 || endsOn(y, x).length > 0) return true
  }
  return false
}

/** `outer` has an area, and its boundary belongs to it. */
export function contains(outer: Shape, inner: Shape, work: Interruptible): boolean {
  if (areApart(outer, inner) || anyIs('outside', outer, representatives(inner), work)) return false
  const [onOuter, onInner] = [new Contacts(), new Contacts()]
  for (const [x, y] of edgePairs(outer, inner, work)) {
    if (crosses(x, y)) return false
    const points = [...endsOn(x, y), ...endsOn(y, x)]
    onOuter.add(x, points)
    onInner.add(y, points)
  }
  if (anyIs('outside', outer, onInner.between(), work)) return false
  if (inner.rings.length === 0) return true
  // The inner line stays within. Yet it may go round a hole, or follow the outer line with its area on the other side.
  if (anyIs('inside', inner, [...representatives(outer), ...onOuter.between()], work)) return false
  const justInside = firstEdges(inner)
    .flatMap(beside)
    .filter((point) => locate(inner, point) === 'inside')
  return !anyIs('outside', outer, justInside, work)
}

export function equals(a: Shape, b: Shape, work: Interruptible): boolean {
  if (a.rings.length > 0 && b.rings.length > 0) return contains(a, b, work) && contains(b, a, work)
  if (a.rings.length !== b.rings.length || a.paths.length !== b.paths.length) return false
  const [left, right] = [verticesOf(a), verticesOf(b)]
  return (
    left.length === right.length && left.every((vertex, index) => coincide(vertex, right[index] ?? vertex))
  )
}

const beside = ({ from, to, normal }: Edge): Vector[] =>
  [SIDE_STEP, -SIDE_STEP].map((step) => normalize(add(midpoint(from, to), scale(normal, step))))

/** Where another shape's line touches edges. Only there can a line that it does not cross change sides. */
class Contacts {
  readonly #points = new Map<Edge, Vector[]>()

  add(edge: Edge, points: Vector[]): void {
    if (points.length === 0) return
    const known = this.#points.get(edge) ?? [edge.from, edge.to]
    known.push(...points)
    this.#points.set(edge, known)
  }

  /** A point of each piece into which the contacts cut their edges. */
  between(): Vector[] {
    return [...this.#points].flatMap(([{ from }, points]) => {
      const cuts = points.toSorted((a, b) => angleBetween(from, a) - angleBetween(from, b))
      return cuts.slice(1).map((cut, index) => midpoint(cuts[index] ?? cut, cut))
    })
  }
}
