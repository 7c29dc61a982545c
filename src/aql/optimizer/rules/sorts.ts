import { factsOf, factsOfStep, isInvariant, isSame, isVolatile } from '../../plan/inspect.js'
import { spliced } from '../../plan/rewrite.js'
import type { Limit, Sort, Step } from '../../plan/step.js'
import { atEachStep, inEachQuery, type Rule } from '../rule.js'

const isPointless = (step: Step): boolean =>
  step.kind === 'sort' && step.keys.every(({ value }) => isInvariant(value))

/** Whether no trace of the first order is left after the second. A constant SORT says that any order will do. */
const overrides = (later: Sort, earlier: Sort): boolean =>
  isPointless(later) ||
  earlier.keys.every(
    ({ value }) => !isVolatile(factsOf(value)) && later.keys.some((key) => isSame(key.value, value)),
  )

export const removeRedundantSorts: Rule = {
  name: 'remove-redundant-sorts',
  description: 'Drops a SORT by constants, and one whose keys a later SORT repeats.',
  rewrite: inEachQuery((steps) =>
    steps.filter((step, position) => {
      if (step.kind !== 'sort') return true
      const next = steps.find(
        (later, at) =>
          at > position &&
          (isVolatile(factsOfStep(later)) || (later.kind !== 'let' && later.kind !== 'filter')),
      )
      // `SORT null` frees a COLLECT from sorting its groups, and undoes no SORT of the user's.
      const isOverridden =
        next?.kind === 'sort' &&
        overrides(next, step) &&
        (!isPointless(next) || steps[position - 1]?.kind === 'collect')
      return !isPointless(step) && !isOverridden
    }),
  ),
}

/** The LIMIT that the rows of the step at `position` reach through steps of these kinds alone. */
function limitAfter(
  steps: readonly Step[],
  position: number,
  kinds: readonly Step['kind'][],
): Limit | undefined {
  const next = steps.find(
    (step, at) => at > position && (!kinds.includes(step.kind) || isVolatile(factsOfStep(step))),
  )
  return next?.kind === 'limit' ? next : undefined
}

export const sortLimit: Rule = {
  name: 'sort-limit',
  description: 'Keeps only the best rows while sorting when a LIMIT follows.',
  rewrite: atEachStep((sort, position, steps) => {
    const limit = sort.kind === 'sort' ? limitAfter(steps, position, ['let']) : undefined
    if (sort.kind !== 'sort' || !limit || limit.fullCount) return undefined
    return spliced<Step>(steps, position, 1, { ...sort, limit })
  }),
}

export const pushLimitIntoIndex: Rule = {
  name: 'push-limit-into-index',
  description: 'Tells a scan how few documents a LIMIT needs, so that it reads no more at first.',
  rewrite: atEachStep((scan, position, steps) => {
    const limit = scan.kind === 'scan' ? limitAfter(steps, position, ['let', 'filter']) : undefined
    if (scan.kind !== 'scan' || !limit || limit.fullCount) return undefined
    return spliced<Step>(steps, position, 1, { ...scan, limit })
  }),
}
