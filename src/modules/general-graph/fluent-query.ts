import {
  listOf,
  isIn,
  matcher,
  select,
  type Direction,
  type GraphView,
} from '../../backend/graph-analysis/index.js'
import { arangoError } from '../../values/errors.js'
import { toValue } from '../../values/json.js'
import type { Document, Value } from '../../values/value.js'
import { ResultSet } from '../arangodb/result-set.js'

/** The vertices and edges by which the query came to an element, and that element last. */
type Trail = Document[]

type Stage = (view: GraphView, trails: Trail[]) => Trail[]

const isEdge = (document: Document): boolean =>
  typeof document._from === 'string' && typeof document._to === 'string'

/** The chain of steps that `graph._vertices()` and `graph._edges()` begin. Each step changes it and returns it. */
export class FluentQuery extends ResultSet {
  readonly #stages: Stage[]
  #show = (trail: Trail): Value => trail.at(-1) ?? null
  #rows: Value[] | undefined
  #position = 0

  constructor(
    private readonly openView: () => GraphView,
    collections: 'vertexCollections' | 'edgeCollections',
    examples: unknown,
  ) {
    super()
    this.#stages = [
      (view) => select(view, view[collections], toValue(examples)).map((document) => [document]),
    ]
  }

  edges(examples?: unknown): this {
    return this.#edges('any').filter(examples)
  }

  outEdges(examples?: unknown): this {
    return this.#edges('outbound').filter(examples)
  }

  inEdges(examples?: unknown): this {
    return this.#edges('inbound').filter(examples)
  }

  vertices(examples?: unknown): this {
    return this.#ends('_from', '_to').filter(examples)
  }

  fromVertices(examples?: unknown): this {
    return this.#ends('_from').filter(examples)
  }

  toVertices(examples?: unknown): this {
    return this.#ends('_to').filter(examples)
  }

  neighbors(examples?: unknown): this {
    return this.#step((view) => {
      const linksOf = view.links(view.edgeCollections, 'any')
      return ({ _id }) => linksOf(_id).flatMap(({ neighbor }) => view.find(neighbor) ?? [])
    }).filter(examples)
  }

  filter(examples?: unknown): this {
    return this.#keep(matcher(toValue(examples)))
  }

  restrict(collections: unknown): this {
    const names = listOf(toValue(collections))
    const { vertexCollections, edgeCollections } = this.openView()
    const known: Value[] = [...vertexCollections, ...edgeCollections]
    const unknown = names.filter((name) => !known.includes(name))
    if (unknown.length > 0)
      throw arangoError('BAD_PARAMETER', `the graph has no collections ${JSON.stringify(unknown)}`)
    return this.#keep(({ _id }) => isIn(names, _id))
  }

  path(): this {
    return this.#showing((trail) => trail)
  }

  pathVertices(): this {
    return this.#showing((trail) => trail.filter((document) => !isEdge(document)))
  }

  pathEdges(): this {
    return this.#showing((trail) => trail.filter(isEdge))
  }

  count(): number {
    return this.#all().length
  }

  hasNext(): boolean {
    return this.#position < this.count()
  }

  next(): Value | undefined {
    return this.hasNext() ? this.#all()[this.#position++] : undefined
  }

  toArray(): Value[] {
    return [...this.#all()]
  }

  dispose(): void {
    this.#rows = undefined
    this.#position = 0
  }

  override toString(): string {
    return '[object GraphQuery]'
  }

  #edges(direction: Direction): this {
    return this.#step((view) => {
      const linksOf = view.links(view.edgeCollections, direction)
      return ({ _id }) => linksOf(_id).map(({ edge }) => edge)
    })
  }

  #ends(...sides: string[]): this {
    return this.#step(
      (view) => (edge) =>
        isEdge(edge) ? sides.flatMap((side) => view.find(edge[side] as string) ?? []) : [],
    )
  }

  #step(prepare: (view: GraphView) => (last: Document) => Document[]): this {
    return this.#add((view, trails) => {
      const successors = prepare(view)
      return trails.flatMap((trail) =>
        trail
          .slice(-1)
          .flatMap(successors)
          .map((next) => [...trail, next]),
      )
    })
  }

  #keep(accepts: (last: Document) => boolean): this {
    return this.#add((_, trails) => trails.filter((trail) => trail.slice(-1).every(accepts)))
  }

  #add(stage: Stage): this {
    this.#stages.push(stage)
    this.dispose()
    return this
  }

  #showing(show: (trail: Trail) => Value): this {
    this.#show = show
    this.dispose()
    return this
  }

  #all(): Value[] {
    if (this.#rows) return this.#rows
    const view = this.openView()
    return (this.#rows = this.#stages
      .reduce<Trail[]>((trails, stage) => stage(view, trails), [])
      .map(this.#show))
  }
}
