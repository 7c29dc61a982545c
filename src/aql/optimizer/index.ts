import type { Planner } from '../plan/planner.js'
import type { Step } from '../plan/step.js'

export interface Optimized {
  readonly steps: readonly Step[]
}

export const optimize = (
  _planner: Planner,
  steps: readonly Step[],
  _switches: readonly string[],
): Optimized => ({ steps })
