import type { Expression, Operation } from './tree.js'

interface Descendant {
  readonly node: Expression | Operation
  /** How many operations and expressions enclose it. */
  readonly depth: number
}

/** Every operation and expression in a part of the tree, outer ones first. It does not recurse. */
export function* descendantsOf(root: object): Generator<Descendant> {
  const pending = [{ part: root, depth: 0 }]
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { part, depth } = next
    const isNode = 'kind' in part && 'start' in part
    if (isNode) yield { node: part as Expression | Operation, depth }
    for (const inner of Object.values(part).reverse() as unknown[]) {
      if (typeof inner === 'object' && inner !== null)
        pending.push({ part: inner, depth: isNode ? depth + 1 : depth })
    }
  }
}
