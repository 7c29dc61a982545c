import * as analysis from '../../backend/graph-analysis/index.js'
import { arangoError } from '../../values/errors.js'
import { toValue } from '../../values/json.js'
import type { Document, Value, ValueObject } from '../../values/value.js'
import { expectObject, expectText } from '../arguments.js'
import { currentDatabase } from '../scope.js'
import { FluentQuery } from './fluent-query.js'
import { viewOf } from './view.js'

const read = (options: unknown): ValueObject => expectObject(options ?? {}, 'options')

const pair = (left: unknown, right: unknown): [Value, Value] => [toValue(left), toValue(right)]

/** The methods of a graph object that only read. */
export class GraphAnalyses {
  readonly #name: string

  constructor(name: string) {
    this.#name = name
  }

  get __name(): string {
    return this.#name
  }

  _vertices(examples?: unknown): FluentQuery {
    return new FluentQuery(() => this.#view(), 'vertexCollections', examples)
  }

  _edges(examples?: unknown): FluentQuery {
    return new FluentQuery(() => this.#view(), 'edgeCollections', examples)
  }

  _fromVertex(edgeId: unknown): Document {
    return this.#document(this.#document(edgeId)._from)
  }

  _toVertex(edgeId: unknown): Document {
    return this.#document(this.#document(edgeId)._to)
  }

  _EDGES(vertexId: unknown): Document[] {
    return this.#edgesAt(vertexId, 'any')
  }

  _INEDGES(vertexId: unknown): Document[] {
    return this.#edgesAt(vertexId, 'inbound')
  }

  _OUTEDGES(vertexId: unknown): Document[] {
    return this.#edgesAt(vertexId, 'outbound')
  }

  _neighbors(example?: unknown, options?: unknown): Value[] {
    return analysis.neighbors(this.#view(), toValue(example), read(options))
  }

  _commonNeighbors(
    left?: unknown,
    right?: unknown,
    leftOptions?: unknown,
    rightOptions?: unknown,
  ): analysis.CommonNeighbors[] {
    return analysis.commonNeighbors(this.#view(), pair(left, right), [read(leftOptions), read(rightOptions)])
  }

  _countCommonNeighbors(...args: unknown[]): ValueObject[] {
    const counts = new Map<string, ValueObject[]>()
    for (const { left, right, neighbors } of this._commonNeighbors(...args)) {
      if (!counts.has(left)) counts.set(left, [])
      counts.get(left)?.push({ [right]: neighbors.length })
    }
    return Array.from(counts, ([left, rights]) => ({ [left]: rights }))
  }

  _commonProperties(left?: unknown, right?: unknown, options?: unknown): Record<string, ValueObject[]>[] {
    return analysis.commonProperties(this.#view(), pair(left, right), read(options))
  }

  _countCommonProperties(...args: unknown[]): ValueObject[] {
    return this._commonProperties(...args)
      .flatMap((entry) => Object.entries(entry))
      .map(([id, alike]) => ({ [id]: alike.length }))
  }

  /** `vertice` is ArangoDB's spelling. */
  _paths(options?: unknown): ValueObject[] {
    return analysis
      .paths(this.#view(), read(options))
      .map(({ source, destination, edges, vertices }) => ({ source, destination, edges, vertice: vertices }))
  }

  _shortestPath(from?: unknown, to?: unknown, options?: unknown): ValueObject[] {
    return analysis.shortestPaths(this.#view(), pair(from, to), read(options))
  }

  _distanceTo(from?: unknown, to?: unknown, options?: unknown): ValueObject[] {
    return analysis.distances(this.#view(), pair(from, to), read(options))
  }

  _absoluteEccentricity(example?: unknown, options?: unknown): analysis.Scores {
    return analysis.absoluteEccentricity(this.#view(), toValue(example), read(options))
  }

  _absoluteCloseness(example?: unknown, options?: unknown): analysis.Scores {
    return analysis.absoluteCloseness(this.#view(), toValue(example), read(options))
  }

  _absoluteBetweenness(example?: unknown, options?: unknown): analysis.Scores {
    return analysis.absoluteBetweenness(this.#view(), toValue(example), read(options))
  }

  _eccentricity(options?: unknown): analysis.Scores {
    return analysis.eccentricity(this.#view(), read(options))
  }

  _closeness(options?: unknown): analysis.Scores {
    return analysis.closeness(this.#view(), read(options))
  }

  _betweenness(options?: unknown): analysis.Scores {
    return analysis.betweenness(this.#view(), read(options))
  }

  _radius(options?: unknown): number {
    return analysis.radius(this.#view(), read(options))
  }

  _diameter(options?: unknown): number {
    return analysis.diameter(this.#view(), read(options))
  }

  #view(): analysis.GraphView {
    const database = currentDatabase()
    return viewOf(database, database.graphs.get(this.#name))
  }

  #document(id: unknown): Document {
    const document = this.#view().find(expectText(id, 'the id'))
    if (!document) throw arangoError('ARANGO_DOCUMENT_NOT_FOUND')
    return document
  }

  #edgesAt(vertexId: unknown, direction: analysis.Direction): Document[] {
    return analysis
      .linksFor(this.#view(), { direction })(expectText(vertexId, 'the vertex id'))
      .map(({ edge }) => edge)
  }
}
