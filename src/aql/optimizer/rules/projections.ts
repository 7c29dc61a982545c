import {
  attributeAt,
  isReferenceTo,
  pathOn,
  reference,
  type Expr,
  type Variable,
} from '../../plan/expression.js'
import { factsOfSteps, uses } from '../../plan/inspect.js'
import type { Planner } from '../../plan/planner.js'
import { mapSteps, spliced, topDown } from '../../plan/rewrite.js'
import type { Projection, Scan, Step } from '../../plan/step.js'
import { atEachStep, type Rule } from '../rule.js'

const DEFAULT_MAX_PROJECTIONS = 8

/** `UPDATE d WITH ...` and `REMOVE d` read no more of a document than its key. */
function selectingByKey(step: Step, document: Variable): Step {
  if (step.kind !== 'write' || !step.key || !step.settings.ignoreRevs || !isReferenceTo(step.key, document))
    return step
  return { ...step, key: attributeAt(step.key, ['_key']) }
}

/** Gives each attribute path of the document that the steps read a variable. Undefined if they need the whole. */
export function project(
  scan: Scan,
  steps: readonly Step[],
  planner: Planner,
): { projections: Projection[]; steps: readonly Step[] } | undefined {
  const projections = new Map<string, Projection>()
  const replace = topDown((expr): Expr | undefined => {
    if (!uses(expr, scan.out)) return expr
    const path = pathOn(scan.out, expr)
    if (!path?.length) return undefined
    const key = JSON.stringify(path)
    const projection = projections.get(key) ?? { path, out: planner.newVariable() }
    projections.set(key, projection)
    return reference(projection.out)
  })
  const replaced = mapSteps(
    steps.map((step) => selectingByKey(step, scan.out)),
    replace,
  )
  const needsWhole =
    factsOfSteps(replaced).uses.has(scan.out) ||
    projections.size > (scan.hints.maxProjections ?? DEFAULT_MAX_PROJECTIONS)
  return needsWhole ? undefined : { projections: [...projections.values()], steps: replaced }
}

export const reduceExtractionToProjection: Rule = {
  name: 'reduce-extraction-to-projection',
  description: 'Reads only the attributes that the query uses, when it has no need for whole documents.',
  rewrite: atEachStep((step, position, steps, { planner }) => {
    const [scan, ...filters] = step.kind === 'hash-join' ? step.build : [step]
    if (scan?.kind !== 'scan' || scan.projections) return undefined
    const projected = project(
      scan,
      [...(step.kind === 'hash-join' ? [{ ...step, build: filters }] : []), ...steps.slice(position + 1)],
      planner,
    )
    if (!projected) return undefined
    const narrowed: Step = { ...scan, projections: projected.projections }
    const [join] = projected.steps
    const changed =
      step.kind === 'hash-join' && join?.kind === 'hash-join'
        ? spliced<Step>(projected.steps, 0, 1, { ...join, build: [narrowed, ...join.build] })
        : [narrowed, ...projected.steps]
    return [...steps.slice(0, position), ...changed]
  }),
}
