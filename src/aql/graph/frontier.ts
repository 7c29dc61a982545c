import { Heap } from '../../values/heap.js'
import type { SearchOptions } from './search.js'
import type { Step } from './step.js'

/** The steps that wait for their turn. Which comes next is all that the traversal orders differ in. */
export interface Frontier {
  readonly size: number
  push(step: Step): void
  pop(): Step | undefined
  /** The step that is expected this many turns from now. */
  upcoming(turns: number): Step | undefined
}

/** The last edge of a vertex is followed first, as in ArangoDB. */
class DepthFirst implements Frontier {
  readonly #steps: Step[] = []

  get size(): number {
    return this.#steps.length
  }

  push(step: Step): void {
    this.#steps.push(step)
  }

  pop(): Step | undefined {
    return this.#steps.pop()
  }

  upcoming(turns: number): Step | undefined {
    return this.#steps.at(-1 - turns)
  }
}

class BreadthFirst implements Frontier {
  /** Reversed, so that taking a step frees it. */
  #current: Step[] = []
  #next: Step[] = []

  get size(): number {
    return this.#current.length + this.#next.length
  }

  push(step: Step): void {
    this.#next.push(step)
  }

  pop(): Step | undefined {
    if (this.#current.length === 0) {
      this.#current = this.#next.reverse()
      this.#next = []
    }
    return this.#current.pop()
  }

  upcoming(turns: number): Step | undefined {
    return this.#current.at(-1 - turns)
  }
}

class LightestFirst implements Frontier {
  readonly #heap = new Heap<Step>()

  get size(): number {
    return this.#heap.size
  }

  push(step: Step): void {
    this.#heap.push(step, step.weight)
  }

  pop(): Step | undefined {
    return this.#heap.pop()
  }

  upcoming(turns: number): Step | undefined {
    return this.#heap.at(turns)
  }
}

const FRONTIERS = { dfs: DepthFirst, bfs: BreadthFirst, weighted: LightestFirst }

export const createFrontier = (order: SearchOptions['order']): Frontier => new FRONTIERS[order]()
