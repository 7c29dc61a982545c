interface Entry<T> {
  readonly item: T
  readonly priority: number
  readonly sequence: number
}

/** A binary heap that gives the lowest priority first, and equal ones in the order they came. */
export class Heap<T> {
  readonly #entries: Entry<T>[] = []
  #sequence = 0

  get size(): number {
    return this.#entries.length
  }

  get lowestPriority(): number {
    return this.#entries[0]?.priority ?? Infinity
  }

  /** Items at low positions are likely to come soon. */
  at(position: number): T | undefined {
    return this.#entries[position]?.item
  }

  push(item: T, priority: number): void {
    const entries = this.#entries
    const entry = { item, priority, sequence: this.#sequence++ }
    let position = entries.length
    while (position > 0) {
      const parentPosition = (position - 1) >> 1
      const parent = entries[parentPosition]
      if (!parent || precedes(parent, entry)) break
      entries[position] = parent
      position = parentPosition
    }
    entries[position] = entry
  }

  pop(): T | undefined {
    const entries = this.#entries
    const first = entries[0]
    const last = entries.pop()
    if (!last || last === first) return first?.item
    let position = 0
    for (;;) {
      const leftPosition = 2 * position + 1
      const left = entries[leftPosition]
      const right = entries[leftPosition + 1]
      const child = left && right && precedes(right, left) ? right : left
      if (!child || precedes(last, child)) break
      entries[position] = child
      position = child === left ? leftPosition : leftPosition + 1
    }
    entries[position] = last
    return first?.item
  }
}

const precedes = <T>(a: Entry<T>, b: Entry<T>): boolean =>
  a.priority === b.priority ? a.sequence < b.sequence : a.priority < b.priority
