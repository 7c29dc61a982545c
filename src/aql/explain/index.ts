import type { RuleInfo } from '../../backend/queries.js'
import type { ValueObject } from '../../values/value.js'
import type { Catalog } from '../data-source.js'
import { FUNCTIONS } from '../functions/index.js'
import { RULES } from '../optimizer/index.js'
import { factsOfSteps, isRepeatable } from '../plan/inspect.js'
import { makePlan, type QueryToPlan } from '../plan/make-plan.js'
import { withinLimits } from '../runtime/execution.js'
import { Run } from '../runtime/run.js'
import { showPlan } from './plan.js'

export { describeSyntax } from './syntax.js'

/** The answer of `POST /_api/explain`, and the collections that it tells about. */
export function explainQuery(
  catalog: Catalog,
  request: QueryToPlan,
): { answer: ValueObject; collections: string[] } {
  const start = performance.now()
  const made = withinLimits(() => makePlan(catalog, request, true))
  const { plan } = withinLimits(() => showPlan(made))
  const run = Run.withoutData({}, request.options)
  for (const { code, message } of made.planner.warnings) run.warn(code, message)
  const stats = {
    rulesExecuted: RULES.length - made.rulesSkipped,
    rulesSkipped: made.rulesSkipped,
    ...(Number(request.options.profile) >= 2 && { rules: made.secondsByRule }),
    plansCreated: 1,
    peakMemoryUsage: 0,
    executionTime: (performance.now() - start) / 1000,
  }
  const plans: ValueObject = request.options.allPlans
    ? { plans: [plan] }
    : { plan, cacheable: isRepeatable(factsOfSteps(made.steps)) && run.warnings.length === 0 }
  return { answer: { ...plans, warnings: run.warnings, stats }, collections: [...made.planner.reads] }
}

export const describeRules = (): RuleInfo[] =>
  RULES.map(({ name, description }) => ({
    name,
    description,
    flags: {
      hidden: false,
      clusterOnly: false,
      canBeDisabled: true,
      canCreateAdditionalPlans: false,
      disabledByDefault: false,
      enterpriseOnly: false,
    },
  }))

export const describeFunctions = (): ValueObject[] =>
  FUNCTIONS.flatMap(({ name, aliases, signature, deterministic, readsData }) =>
    [name, ...aliases].map((each) => ({
      name: each,
      arguments: signature,
      implementations: ['js'],
      deterministic,
      cacheable: deterministic && !readsData,
      canRunOnDBServer: false,
      stub: false,
    })),
  )
