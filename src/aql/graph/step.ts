import type { Document, Value, ValueObject } from '../../values/value.js'
import type { Link } from './link.js'
import type { VertexReader } from './reader.js'
import type { GraphRow } from './search.js'

/** What a step costs to keep, with its share of the edge, for the query's memory limit. */
export const STEP_BYTES = 256

/** The end of a path. Paths with a common beginning share its steps. */
export class Step implements GraphRow {
  readonly depth: number
  /** Undefined until it is loaded. */
  document: Document | null | undefined
  /** Read ahead of time for a step that waits to be continued. */
  links: readonly Link[] | undefined
  #warned = false
  #path: ValueObject | undefined

  constructor(
    private readonly vertices: VertexReader,
    readonly id: string,
    readonly parent?: Step,
    readonly link?: Link,
    /** The sum over the whole path. */
    readonly weight = 0,
  ) {
    this.depth = parent ? parent.depth + 1 : 0
  }

  follow(link: Link, weight: number): Step {
    return new Step(this.vertices, link.neighbor, this, link, this.weight + weight)
  }

  get edge(): Document | null {
    return this.link?.edge ?? null
  }

  get vertex(): Value {
    if (this.document === undefined) this.document = this.vertices.find(this.id)
    if (this.document === null && !this.#warned) {
      this.#warned = true
      this.vertices.warnOfMissing(this.id)
    }
    return this.document
  }

  get path(): ValueObject {
    if (this.#path) return this.#path
    const steps = this.steps()
    this.loadAll(steps.filter((step) => step.document === undefined))
    this.#path = {
      vertices: steps.map((step) => step.vertex),
      edges: steps.slice(1).map((step) => step.edge),
      weights: steps.map((step) => step.weight),
    }
    return this.#path
  }

  /** A step outlives its row as the parent of others, and its path would make that quadratic. */
  release(): void {
    this.#path = undefined
    this.links = undefined
  }

  /** From the start vertex to this one. */
  steps(): Step[] {
    const steps: Step[] = [this]
    for (let step = this.parent; step; step = step.parent) steps.push(step)
    return steps.reverse()
  }

  loadAll(steps: readonly Step[]): void {
    if (steps.length === 0) return
    const documents = this.vertices.findAll(steps.map(({ id }) => id))
    steps.forEach((step, position) => (step.document = documents[position]))
  }
}

export function hasVertex(end: Step, id: string): boolean {
  for (let step: Step | undefined = end; step; step = step.parent) {
    if (step.id === id) return true
  }
  return false
}

/** Most edges differ by their ends, which are cheaper to compare. */
export function hasEdge(end: Step, link: Link): boolean {
  for (let step = end; step.parent; step = step.parent) {
    const [from, to] = [step.parent.id, step.id]
    const isParallel = (from === end.id && to === link.neighbor) || (to === end.id && from === link.neighbor)
    if (isParallel && step.link?.identity === link.identity) return true
  }
  return false
}
