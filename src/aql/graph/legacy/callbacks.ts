import { listOf, matcher } from '../../../backend/graph-analysis/index.js'
import { arangoError, errorText } from '../../../values/errors.js'
import { getAttribute, type Document, type Value, type ValueObject } from '../../../values/value.js'
import type { GraphContext } from '../search.js'

/** A vertex that a walk has come to. */
export interface Point {
  readonly vertex: Document
  readonly edge?: Document
  readonly parent?: Point
  readonly depth: number
}

interface Verdict {
  readonly prune: boolean
  readonly exclude: boolean
}

/** `connections` is given only in the order `preorder-expander`. */
export type Visitor = (result: Value[], point: Point, connections?: ValueObject[]) => void

export function pathOf(end: Point): { edges: Document[]; vertices: Document[] } {
  const points: Point[] = []
  for (let point: Point | undefined = end; point; point = point.parent) points.push(point)
  points.reverse()
  return { edges: points.flatMap(({ edge }) => edge ?? []), vertices: points.map(({ vertex }) => vertex) }
}

const attributesIn = (data: Value): string[] =>
  listOf(getAttribute(data, 'attributes')).filter((name) => typeof name === 'string')

function hasAttributes(vertex: Document, data: Value): boolean {
  const has = (name: string): boolean =>
    Object.hasOwn(vertex, name) && (vertex[name] !== null || getAttribute(data, 'allowNull') !== false)
  return getAttribute(data, 'type') === 'any' ? attributesIn(data).some(has) : attributesIn(data).every(has)
}

const BUILT_IN_VISITORS = new Map<string, (result: Value[], vertex: Document, data: Value) => unknown>([
  ['_AQL::IDVISITOR', (result, { _id }) => result.push(_id)],
  ['_AQL::KEYVISITOR', (result, { _key }) => result.push(_key)],
  ['_AQL::COUNTINGVISITOR', (result) => (result[0] = Number(result[0] ?? 0) + 1)],
  [
    '_AQL::HASATTRIBUTESVISITOR',
    (result, vertex, data) => hasAttributes(vertex, data) && result.push(vertex),
  ],
  [
    '_AQL::PROJECTINGVISITOR',
    (result, vertex, data) =>
      result.push(Object.fromEntries(attributesIn(data).map((name) => [name, getAttribute(vertex, name)]))),
  ],
])

/** The options of a 2.x traversal that may name a user function. It gets the options as its first argument. */
export class Callbacks {
  constructor(
    private readonly context: GraphContext,
    private readonly options: ValueObject,
  ) {}

  call(name: string, args: Value[], shared?: Value[]): Value {
    const found = this.context.source.userFunction(name.toUpperCase())
    if (!found) throw arangoError('QUERY_FUNCTION_NOT_FOUND', errorText('QUERY_FUNCTION_NOT_FOUND', name))
    return found.call([this.options, ...args], (code, message) => this.context.warn(code, message), shared)
  }

  follows(from: Point, edge: Document, vertex: Document): boolean {
    const { followEdges } = this.options
    return typeof followEdges === 'string'
      ? Boolean(this.call(followEdges, [vertex, edge, pathOf(from)]))
      : matcher(followEdges)(edge)
  }

  judge(point: Point): Verdict {
    const { filterVertices, vertexFilterMethod } = this.options
    const words =
      typeof filterVertices === 'string'
        ? listOf(this.call(filterVertices, [point.vertex, pathOf(point)]))
        : listOf(matcher(filterVertices)(point.vertex) ? null : (vertexFilterMethod ?? ['prune', 'exclude']))
    if (words.some((word) => word !== 'prune' && word !== 'exclude' && word !== '')) {
      throw arangoError(
        'GRAPH_INVALID_FILTER_RESULT',
        `a vertex filter may give "prune" and "exclude", not ${JSON.stringify(words)}`,
      )
    }
    return { prune: words.includes('prune'), exclude: words.includes('exclude') }
  }

  /** Undefined unless the options name one. */
  visitor(): Visitor | undefined {
    const { visitor, visitorReturnsResults, data = null } = this.options
    if (typeof visitor !== 'string') return undefined
    const builtIn = BUILT_IN_VISITORS.get(visitor.toUpperCase())
    if (builtIn) return (result, { vertex }) => void builtIn(result, vertex, data)
    return (result, point, connections) => {
      const returned = this.call(
        visitor,
        [result, point.vertex, pathOf(point), ...(connections ? [connections] : [])],
        result,
      )
      if (visitorReturnsResults && returned !== null) result.push(returned)
    }
  }
}
