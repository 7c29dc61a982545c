import { Ball } from './ball.js'
import { EdgeReader, edgeReadOptions, reverse } from './reader.js'
import type { GraphContext, GraphSearch } from './search.js'
import type { Step } from './step.js'
import { Traversal } from './traversal.js'

/**
 * All paths within the depths that repeat no vertex, shorter ones first. A ball around the target tells
 * which branches can no longer reach it in time.
 */
export function* kPaths(
  context: GraphContext,
  search: GraphSearch,
  start: string,
  target: string,
): Generator<Step, void> {
  const { maxDepth } = search
  const backward = new EdgeReader(
    context,
    reverse(search.edgeCollections),
    edgeReadOptions({ edge: false, path: false }, undefined),
  )
  const nearTarget = new Ball(context, backward, target)

  const canReachTarget = (id: string, depth: number): boolean => {
    // The ball keeps pace with the traversal, so that a LIMIT stops both early.
    while (nearTarget.shell.length > 0 && nearTarget.radius < Math.min(depth, maxDepth - depth))
      nearTarget.grow()
    const distanceBeyond = nearTarget.shell.length > 0 ? nearTarget.radius + 1 : Infinity
    return depth + (nearTarget.distanceTo(id) ?? distanceBeyond) <= maxDepth
  }

  const traversal = new Traversal(
    context,
    {
      ...search,
      options: { ...search.options, order: 'bfs', uniqueVertices: 'path' },
      needs: { vertex: false, edge: true, path: false },
    },
    { idFilter: canReachTarget, prune: ({ id }) => id === target },
  )
  for (const step of traversal.from(start)) {
    if (step.id === target) yield step
  }
}
