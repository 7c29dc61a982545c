import { collectionOfId } from '../../values/names.js'
import { loadDocuments } from '../functions/database.js'
import { speculatively } from '../speculatively.js'
import { createFrontier, type Frontier } from './frontier.js'
import type { Link } from './link.js'
import { EdgeReader, edgeReadOptions, VertexReader, weigher, type Weigh } from './reader.js'
import type { GraphContext, GraphSearch, TraversalConditions } from './search.js'
import { hasEdge, hasVertex, Step, STEP_BYTES } from './step.js'

interface WalkConditions extends Omit<TraversalConditions, 'prune'> {
  readonly prune?: ((step: Step) => boolean) | undefined
  /** Like `vertexFilter`, without loading the vertex. */
  readonly idFilter?: ((id: string, position: number) => boolean) | undefined
}

// Batches start small, so that a query with a LIMIT reads little that it will not use.
const FIRST_BATCH = 16
const LARGEST_BATCH = 512
const STEPS_BETWEEN_CHECKS = 256
/** Up to this depth, searching a path for a repetition is cheaper than remembering where we have been. */
const SHALLOW_DEPTH = 16
/** For a read that only makes the source fetch the documents. */
const NO_ATTRIBUTES = { attributes: [] }

/** One traversal from one vertex. It is lazy and does not recurse, whatever the depth. */
export class Traversal {
  readonly #edges: EdgeReader
  readonly #frontier: Frontier
  readonly #weigh: Weigh
  /** The vertices that `uniqueVertices: 'global'` allows no more. */
  readonly #taken = new Set<string>()
  /** In a deep traversal, all vertices that some path has passed through. */
  readonly #passed: Set<string> | undefined
  #batchSize = FIRST_BATCH

  constructor(
    private readonly context: GraphContext,
    private readonly search: GraphSearch,
    private readonly conditions: WalkConditions = {},
  ) {
    const { options, needs } = search
    const isWeighted = options.order === 'weighted'
    const edge = needs.edge || conditions.edgeFilter !== undefined
    const readOptions = edgeReadOptions({ ...needs, edge }, isWeighted ? options.weightAttribute : undefined)
    this.#edges = new EdgeReader(context, search.edgeCollections, readOptions)
    this.#frontier = createFrontier(options.order)
    this.#weigh = isWeighted ? weigher(options) : () => 1
    this.#passed =
      search.maxDepth > SHALLOW_DEPTH && options.uniqueVertices !== 'global' ? new Set() : undefined
  }

  *from(startId: string): Generator<Step, void> {
    const { minDepth, maxDepth, options } = this.search
    if (minDepth > maxDepth) return
    const takesWhenReached = options.uniqueVertices === 'global' && options.order === 'weighted'
    this.#frontier.push(
      new Step(new VertexReader(this.context, this.search.needs.attributes?.vertex), startId),
    )
    if (!takesWhenReached) this.#taken.add(startId)

    for (let turn = 1, step = this.#frontier.pop(); step; turn++, step = this.#frontier.pop()) {
      if (turn % STEPS_BETWEEN_CHECKS === 0) this.#checkLimits(step)
      if (takesWhenReached && !this.#take(step.id)) continue
      if (this.#lacksVertex(step)) step.loadAll(this.#batch(step, (next) => this.#lacksVertex(next)))
      if (step.depth === 0 && minDepth === 0 && step.document === null) return
      if (this.conditions.vertexFilter?.(step.vertex, step.depth) === false) {
        this.context.countFiltered?.(1)
        continue
      }
      const isPruned = this.conditions.prune?.(step) ?? false
      if (step.depth >= minDepth) yield step
      if (!isPruned && step.depth < maxDepth) this.#continueFrom(step)
      step.release()
    }
  }

  #lacksVertex(step: Step): boolean {
    return step.document === undefined && this.#needsVertexAt(step.depth)
  }

  #needsVertexAt(depth: number): boolean {
    const { needs, minDepth } = this.search
    const { prune, vertexFilter } = this.conditions
    if (vertexFilter || (depth === 0 && minDepth === 0)) return true
    return needs.path || (needs.vertex && (depth >= minDepth || prune !== undefined))
  }

  /** The step, and those right after it that lack the same thing. */
  #batch(first: Step, lacks: (step: Step) => boolean): Step[] {
    const steps = [first]
    while (steps.length < this.#batchSize) {
      const next = this.#frontier.upcoming(steps.length - 1)
      if (!next || !lacks(next)) return steps
      steps.push(next)
    }
    this.#batchSize = Math.min(2 * this.#batchSize, LARGEST_BATCH)
    return steps
  }

  #continueFrom(step: Step): void {
    if (!step.links) {
      const steps = this.#batch(step, (next) => !next.links && next.depth < this.search.maxDepth)
      const links = this.#edges.linksOf(steps.map(({ id }) => id))
      steps.forEach((next, position) => (next.links = links[position]))
      const { source } = this.context
      if (source.isRemote && this.#needsVertexAt(step.depth + 1)) {
        const ids = links
          .flat()
          .slice(0, LARGEST_BATCH)
          .map(({ neighbor }) => neighbor)
        speculatively(() => loadDocuments(source, ids, undefined, NO_ATTRIBUTES))
      }
    }
    this.#passed?.add(step.id)
    for (const link of step.links ?? []) {
      if (!this.#passesFilters(step, link)) this.context.countFiltered?.(1)
      else if (this.#isUnique(step, link)) this.#frontier.push(step.follow(link, this.#weigh(link)))
    }
  }

  #passesFilters({ depth }: Step, link: Link): boolean {
    const { neighbor } = link
    const { vertexCollections } = this.search.options
    const { edgeFilter, idFilter } = this.conditions
    if (vertexCollections.length > 0 && !vertexCollections.includes(collectionOfId(neighbor))) return false
    return edgeFilter?.(link.edge, depth) !== false && idFilter?.(neighbor, depth + 1) !== false
  }

  #isUnique(step: Step, link: Link): boolean {
    const { neighbor } = link
    const { uniqueVertices, uniqueEdges, order } = this.search.options
    // A lighter path to the vertex may still turn up, so a weighted traversal takes it only on arrival.
    if (uniqueVertices === 'global')
      return order === 'weighted' ? !this.#taken.has(neighbor) : this.#take(neighbor)
    // A path can repeat an edge only by coming back to one of its vertices.
    if (this.#passed?.has(neighbor) === false) return true
    if (uniqueVertices === 'path') return !hasVertex(step, neighbor)
    return uniqueEdges === 'none' || !hasEdge(step, link)
  }

  #take(id: string): boolean {
    if (this.#taken.has(id)) return false
    this.#taken.add(id)
    return true
  }

  #checkLimits(step: Step): void {
    this.context.checkpoint()
    const remembered = this.#taken.size + (this.#passed?.size ?? 0)
    this.context.reserve((this.#frontier.size + step.depth + remembered) * STEP_BYTES)
  }
}
