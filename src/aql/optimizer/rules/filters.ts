import { chain, operandsOf, type Expr } from '../../plan/expression.js'
import { declaredBy, factsOf, factsOfStep, isHarmless, isVolatile, overlaps } from '../../plan/inspect.js'
import { filter, type Step } from '../../plan/step.js'
import { letsFiltersPass } from '../conditions.js'
import { inEachQuery, type Rule } from '../rule.js'

/** The earliest place for a condition at the end of the steps. Filters keep their order, since one may guard the next. */
function earliestPlace(steps: readonly Step[], condition: Expr): number {
  const facts = factsOf(condition)
  let place = steps.length
  for (let at = steps.length - 1; at >= 0; at--) {
    const above = steps[at] as Step
    if (!letsFiltersPass(above) || isVolatile(factsOfStep(above)) || overlaps(declaredBy(above), facts.uses))
      break
    if (above.kind !== 'filter') place = at
  }
  return place
}

export const moveFiltersUp: Rule = {
  name: 'move-filters-up',
  description: 'Checks each part of a condition as soon as its variables are known.',
  rewrite: inEachQuery((steps) => {
    const moved: Step[] = []
    for (const step of steps) {
      if (step.kind !== 'filter' || isVolatile(factsOf(step.condition))) {
        moved.push(step)
        continue
      }
      const conditions = operandsOf('&&', step.condition)
      const staying = conditions.filter((condition) => {
        const place = isHarmless(factsOf(condition)) ? earliestPlace(moved, condition) : moved.length
        if (place === moved.length) return true
        moved.splice(place, 0, filter(condition))
        return false
      })
      if (staying.length > 0)
        moved.push(staying.length === conditions.length ? step : filter(chain('&&', staying)))
    }
    return moved
  }),
}
