import * as analysis from '../../../backend/graph-analysis/index.js'
import { collectionOfId } from '../../../values/names.js'
import { getAttribute, isObject, type Document, type Value, type ValueObject } from '../../../values/value.js'
import {
  defineFunctions,
  fn,
  INVALID_ARGUMENT,
  type FunctionEntry,
  type Param,
  READS_DATA,
} from '../../functions/define.js'
import { any, collection, labelled, nullable, object, optional, string } from '../../functions/params.js'
import type { GraphContext } from '../search.js'
import { viewOf, viewOfGraph } from './view.js'
import { describePath, Walk } from './walk.js'

const graph = labelled('graph', string)
const vertexCollection = labelled('vertices', collection)
const edgeCollection = labelled('edges', collection)
const direction = labelled('direction', string)
const connectName = labelled('connectName', string)
const example = labelled('example', any)
const edgeExamples = optional(labelled('edgeExamples', any))
const options = nullable(labelled('options', object))

/** An id, a key, or a document. */
const vertex: Param<string> = {
  label: 'vertex',
  read(value) {
    const id = isObject(value) ? getAttribute(value, '_id') : value
    return typeof id === 'string' ? id : INVALID_ARGUMENT
  },
}

const idIn = (name: string, idOrKey: string): string =>
  idOrKey.includes('/') ? idOrKey : `${name}/${idOrKey}`

const ofGraph = (analyse: (view: analysis.GraphView, options: ValueObject) => Value): FunctionEntry =>
  fn([graph, options], (name, given = {}, context) => analyse(viewOfGraph(context, name), given), READS_DATA)

const ofVertices = (
  analyse: (view: analysis.GraphView, example: Value, options: ValueObject) => Value,
): FunctionEntry =>
  fn(
    [graph, example, options],
    (name, vertices, given = {}, context) => analyse(viewOfGraph(context, name), vertices, given),
    READS_DATA,
  )

const ofPairs = (
  analyse: (view: analysis.GraphView, examples: [Value, Value], options: ValueObject) => Value,
): FunctionEntry =>
  fn(
    [graph, example, example, options],
    (name, left, right, given = {}, context) => analyse(viewOfGraph(context, name), [left, right], given),
    READS_DATA,
  )

/** A walk may call user functions, which need not be deterministic. */
const WALKS = { readsData: true, deterministic: false }

function walkFromEach(
  context: GraphContext,
  [name, starts, given]: [string, Value, ValueObject],
  search: (walk: Walk, start: Document) => Value,
): Value[] {
  const view = viewOfGraph(context, name)
  const walk = new Walk(context, view, given)
  return analysis.selectVertices(view, starts).map((start) => search(walk, start))
}

/** The graph functions that ArangoDB 3.0 removed, for services that were written before it. */
export const legacyGraphFunctions = defineFunctions({
  EDGES: fn(
    [edgeCollection, vertex, direction, edgeExamples, options],
    (edges, id, way, examples, given = {}, context) => {
      const view = viewOf(context, [], [edges])
      const fits = analysis.matcher(examples)
      return analysis
        .linksFor(view, { direction: way })(id)
        .filter(({ edge }) => fits(edge))
        .map(({ edge, neighbor }) => (given.includeVertices ? { edge, vertex: view.find(neighbor) } : edge))
    },
    READS_DATA,
  ),
  NEIGHBORS: fn(
    [vertexCollection, edgeCollection, vertex, direction, edgeExamples, options],
    (vertices, edges, start, way, examples = null, given = {}, context) => {
      const id = idIn(vertices, start)
      const view = viewOf(context, [collectionOfId(id)], [edges])
      return analysis.neighbors(view, id, { ...given, direction: way, edgeExamples: examples })
    },
    READS_DATA,
  ),
  PATHS: fn(
    // Older releases took a flag in place of the options, which stood for `followCycles`.
    [vertexCollection, edgeCollection, nullable(direction), optional(labelled('options', any))],
    (vertices, edges, way = 'outbound', given = null, context) =>
      analysis.paths(viewOf(context, [vertices], [edges]), {
        ...(isObject(given) ? given : { followCycles: given }),
        direction: way,
      }),
    READS_DATA,
  ),
  SHORTEST_PATH: fn(
    [vertexCollection, edgeCollection, vertex, vertex, direction, options],
    (vertices, edges, start, target, way, given, context) =>
      new Walk(context, viewOf(context, [vertices], [edges]), { ...given, direction: way }).shortestPath(
        idIn(vertices, start),
        idIn(vertices, target),
      ),
    WALKS,
  ),
  TRAVERSAL: fn(
    [vertexCollection, edgeCollection, vertex, direction, options],
    (vertices, edges, start, way, given, context) => {
      const view = viewOf(context, [vertices], [edges])
      return new Walk(context, view, { ...given, direction: way }).traversal(view.find(idIn(vertices, start)))
    },
    WALKS,
  ),
  TRAVERSAL_TREE: fn(
    [vertexCollection, edgeCollection, vertex, direction, connectName, options],
    (vertices, edges, start, way, attribute, given, context) => {
      const view = viewOf(context, [vertices], [edges])
      return new Walk(context, view, { ...given, direction: way }).tree(
        view.find(idIn(vertices, start)),
        attribute,
      )
    },
    WALKS,
  ),

  GRAPH_TRAVERSAL: fn(
    [graph, example, direction, options],
    (name, starts, way, given, context) =>
      walkFromEach(context, [name, starts, { ...given, direction: way }], (walk, start) =>
        walk.traversal(start),
      ),
    WALKS,
  ),
  GRAPH_TRAVERSAL_TREE: fn(
    [graph, example, direction, connectName, options],
    (name, starts, way, attribute, given, context) =>
      walkFromEach(context, [name, starts, { ...given, direction: way }], (walk, start) => [
        walk.tree(start, attribute),
      ]),
    WALKS,
  ),
  GRAPH_VERTICES: ofVertices((view, vertices, given) =>
    analysis.selectVertices(view, vertices, given.vertexCollectionRestriction),
  ),
  GRAPH_EDGES: ofVertices(analysis.edges),
  GRAPH_NEIGHBORS: ofVertices(analysis.neighbors),
  GRAPH_COMMON_NEIGHBORS: fn(
    [graph, example, example, options, options],
    (name, left, right, leftOptions = {}, rightOptions = {}, context) =>
      analysis.commonNeighbors(viewOfGraph(context, name), [left, right], [leftOptions, rightOptions]),
    READS_DATA,
  ),
  GRAPH_COMMON_PROPERTIES: ofPairs(analysis.commonProperties),
  GRAPH_PATHS: ofGraph(analysis.paths),
  GRAPH_SHORTEST_PATH: ofPairs((view, ends, given) =>
    analysis.shortestPaths(view, ends, given).map((path) => describePath(view, path, given)),
  ),
  GRAPH_DISTANCE_TO: ofPairs(analysis.distances),
  GRAPH_ABSOLUTE_ECCENTRICITY: ofVertices(analysis.absoluteEccentricity),
  GRAPH_ABSOLUTE_CLOSENESS: ofVertices(analysis.absoluteCloseness),
  GRAPH_ABSOLUTE_BETWEENNESS: ofGraph((view, given) => analysis.absoluteBetweenness(view, null, given)),
  GRAPH_ECCENTRICITY: ofGraph(analysis.eccentricity),
  GRAPH_CLOSENESS: ofGraph(analysis.closeness),
  GRAPH_BETWEENNESS: ofGraph(analysis.betweenness),
  GRAPH_RADIUS: ofGraph(analysis.radius),
  GRAPH_DIAMETER: ofGraph(analysis.diameter),
})
