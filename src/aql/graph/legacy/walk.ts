import {
  lengthFor,
  linksFor,
  numberOr,
  pathTo,
  reach,
  type GraphView,
  type Length,
  type ShortestPath,
} from '../../../backend/graph-analysis/index.js'
import { toNumber } from '../../../values/casts.js'
import { arangoError } from '../../../values/errors.js'
import { toValue } from '../../../values/json.js'
import {
  getAttribute,
  setAttribute,
  type Document,
  type Value,
  type ValueObject,
} from '../../../values/value.js'
import type { GraphContext } from '../search.js'
import { Callbacks, pathOf, type Point, type Visitor } from './callbacks.js'

function iterationCounter({ maxIterations }: ValueObject): () => void {
  const limit = numberOr(maxIterations, 10_000_000)
  let count = 0
  return () => {
    if (++count > limit)
      throw arangoError('GRAPH_TOO_MANY_ITERATIONS', `too many iterations: maxIterations is ${limit}`)
  }
}

/** Tells whether a point's vertex or edge may still be taken. */
function uniquenessCheck(part: 'vertex' | 'edge', level: Value): (point: Point) => boolean {
  const seen = new Set<string>()
  return (point) => {
    const id = point[part]?._id
    if (id === undefined || level === 'none') return true
    if (level === 'global') return !seen.has(id) && Boolean(seen.add(id))
    for (let earlier = point.parent; earlier; earlier = earlier.parent) {
      if (earlier[part]?._id === id) return false
    }
    return true
  }
}

interface Entered {
  readonly children: Point[]
  /** Called when all below the point are done. */
  readonly leave?: () => void
}

function depthFirst(root: Point, enter: (point: Point) => Entered): void {
  const stack: (Point | (() => void))[] = [root]
  for (let next = stack.pop(); next; next = stack.pop()) {
    if (typeof next === 'function') {
      next()
    } else {
      const { children, leave } = enter(next)
      if (leave) stack.push(leave)
      for (const child of children.toReversed()) stack.push(child)
    }
  }
}

function breadthFirst(root: Point, enter: (point: Point) => Entered): void {
  const leaves: (() => void)[] = []
  for (let level = [root]; level.length > 0;) {
    const entered = level.map(enter)
    for (const { leave } of entered) if (leave) leaves.push(leave)
    level = entered.flatMap(({ children }) => children)
  }
  for (const leave of leaves.reverse()) leave()
}

/** The searches of AQL 2.x, whose orders, filters and visitors a `FOR` traversal cannot express. */
export class Walk {
  readonly #callbacks: Callbacks

  constructor(
    context: GraphContext,
    private readonly view: GraphView,
    private readonly options: ValueObject,
  ) {
    this.#callbacks = new Callbacks(context, options)
  }

  traversal(start: Document | null): Value {
    const list: Visitor = (result, point) =>
      void result.push({ vertex: point.vertex, ...(this.options.paths ? { path: pathOf(point) } : {}) })
    const visitor = this.#callbacks.visitor()
    const result = this.#run(start, this.options, visitor ?? list)
    return visitor ? toValue(result) : result
  }

  /** Each vertex holds those below it in the attribute `connectName`. */
  tree(start: Document | null, connectName: string): Value[] {
    const nodes = new Map<Point, { node: ValueObject; children: Value[] }>()
    return this.#run(
      start,
      { ...this.options, strategy: 'depthfirst', order: 'preorder' },
      (roots, point) => {
        const node = { ...point.vertex }
        nodes.set(point, { node, children: [] })
        let above = point.parent
        while (above && !nodes.has(above)) above = above.parent
        const parent = above && nodes.get(above)
        ;(parent?.children ?? roots).push(node)
        if (parent) setAttribute<Value>(parent.node, connectName, parent.children)
      },
    )
  }

  shortestPath(start: string, target: string): Value {
    const { view, options } = this
    const count = iterationCounter(options)
    const linksOf = linksFor(view, options)
    const counted: typeof linksOf = (id) => (count(), linksOf(id))
    const path = pathTo(reach(view, counted, this.#length(start), start, [target]), target)
    if (!path) return null
    const visitor = this.#callbacks.visitor()
    if (!visitor) return describePath(view, path, options)
    const result: Value[] = []
    let parent: Point | undefined
    path.vertices.forEach((id, depth) => {
      const vertex = view.find(id)
      if (vertex) visitor(result, (parent = { vertex, edge: path.edges[depth - 1], parent, depth }))
    })
    return toValue(result)
  }

  #length(start: string): Length {
    const { distance, followEdges, filterVertices } = this.options
    const plain = lengthFor(this.options)
    if (distance == null && followEdges == null && filterVertices == null) return plain
    // The search holds many paths at once, so a filter sees only the last step of one.
    return (link, id) => {
      const [here, vertex] = [this.view.find(id), this.view.find(link.neighbor)]
      if (!here || !vertex) return Infinity
      const parent = { vertex: here, depth: 0 }
      if (!this.#callbacks.follows(parent, link.edge, vertex)) return Infinity
      if (id !== start && this.#callbacks.judge(parent).prune) return Infinity
      if (this.#callbacks.judge({ vertex, edge: link.edge, parent, depth: 1 }).exclude) return Infinity
      return typeof distance === 'string'
        ? toNumber(this.#callbacks.call(distance, [here, vertex, link.edge]))
        : plain(link, id)
    }
  }

  #run(start: Document | null, options: ValueObject, visit: Visitor): Value[] {
    const { strategy, order, uniqueness = null } = options
    const isNewVertex = uniquenessCheck('vertex', getAttribute(uniqueness, 'vertices') ?? 'none')
    const isNewEdge = uniquenessCheck('edge', getAttribute(uniqueness, 'edges') ?? 'path')
    const expand = this.#expander()
    const count = iterationCounter(options)
    const result: Value[] = []
    let held = 0

    const enter = (point: Point): Entered => {
      if (!isNewEdge(point) || !isNewVertex(point)) return { children: [] }
      count()
      const { prune, exclude } = this.#callbacks.judge(point)
      const children = prune ? [] : expand(point)
      this.view.checkpoint((held += children.length - 1) + result.length)
      if (exclude || point.depth < numberOr(options.minDepth, 0)) return { children }
      if (order === 'postorder') return { children, leave: () => visit(result, point) }
      visit(result, point, order === 'preorder-expander' ? children.map(connectionOf) : undefined)
      return { children }
    }
    const search = typeof strategy === 'string' && /^breadth/i.test(strategy) ? breadthFirst : depthFirst
    if (start) search({ vertex: start, depth: 0 }, enter)
    return result
  }

  #expander(): (point: Point) => Point[] {
    const { view, options } = this
    const linksOf = linksFor(view, options)
    const maxDepth = numberOr(options.maxDepth, 256)
    return (parent) => {
      if (parent.depth >= maxDepth) return []
      const children = linksOf(parent.vertex._id).flatMap(({ edge, neighbor }) => {
        const vertex = view.find(neighbor)
        return vertex && this.#callbacks.follows(parent, edge, vertex)
          ? { vertex, edge, parent, depth: parent.depth + 1 }
          : []
      })
      return options.itemOrder === 'backward' ? children.reverse() : children
    }
  }
}

const connectionOf = ({ edge, vertex }: Point): ValueObject => ({ edge: edge ?? null, vertex })

export function describePath(view: GraphView, path: ShortestPath, { includeData }: ValueObject): ValueObject {
  return includeData
    ? { ...path, vertices: path.vertices.map((id) => view.find(id)) }
    : { ...path, edges: path.edges.map(({ _id }) => _id) }
}
