import type { ValueObject } from '../../values/value.js'
import type { Plan } from '../plan/make-plan.js'
import type { Profiler } from '../runtime/profiler.js'
import { PlanWriter } from './plan-writer.js'

export interface ShownPlan {
  readonly plan: ValueObject
  /** The figures of each node after a profiled run. */
  nodeFigures(profiler: Profiler): ValueObject[]
}

export function showPlan({ planner, steps, applied }: Plan): ShownPlan {
  const writer = new PlanWriter(planner, steps)
  return {
    plan: {
      nodes: writer.nodes,
      rules: applied,
      collections: [...planner.reads].map((name) => ({
        name,
        type: planner.writes.has(name) ? 'write' : 'read',
      })),
      variables: writer.variables,
      estimatedCost: Math.round(writer.cost),
      estimatedNrItems: Math.round(writer.rows),
      isModificationQuery: planner.writes.size > 0,
    },
    nodeFigures(profiler) {
      // As in ArangoDB, the time of a node includes that of all before it.
      let runtime = 0
      let items = 1
      return writer.steps.map((step, position) => {
        const own = step && profiler.figuresOf(step)
        runtime += own?.seconds ?? 0
        items = own?.items ?? items
        return { id: position + 1, calls: 1, items, filtered: own?.filtered ?? 0, runtime }
      })
    },
  }
}
