import type { QueryOptions } from '../backend/queries.js'
import type { ValueObject } from '../values/value.js'
import { compileQuery } from './compiler/index.js'
import type { Catalog } from './data-source.js'
import { optimize, type Optimized } from './optimizer/index.js'
import { factsOfSteps, isRepeatable, readsUnlisted } from './plan/inspect.js'
import { checkBindVars, planQuery } from './plan/plan-operations.js'
import { Planner } from './plan/planner.js'
import type { PreparedQuery } from './prepared-query.js'
import { ProgramExecution, withinLimits } from './runtime/execution.js'
import { Run } from './runtime/run.js'
import { parseQuery } from './syntax/parse.js'

export interface QueryToPlan {
  readonly query: string
  readonly bindVars: ValueObject
  readonly options: QueryOptions
}

export interface Plan extends Optimized {
  readonly planner: Planner
}

/** With `isShown`, the plan has the bind values in it and holds for no others. */
export function makePlan(
  catalog: Catalog,
  { query, bindVars, options }: QueryToPlan,
  isShown: boolean,
): Plan {
  const tree = parseQuery(query)
  checkBindVars(tree, bindVars)
  const planner = new Planner(tree, catalog, bindVars, isShown)
  const steps = planQuery(planner, options.fullCount === true)
  return { planner, ...optimize(planner, steps, options.optimizer?.rules ?? []) }
}

/** The plan depends on `fullCount`, `profile` and `optimizer` among the options. */
export function prepareQuery(catalog: Catalog, request: QueryToPlan): PreparedQuery {
  return withinLimits(() => {
    const { planner, steps } = makePlan(catalog, request, false)
    const program = compileQuery(steps, false)
    const facts = factsOfSteps(steps)
    const { writes, warnings, assumptions } = planner
    const parameters = [...planner.query.parameters.keys()]
    const isAsAssumed = assumptions.seal()
    return {
      reads: [...planner.reads].filter((name) => !writes.has(name)),
      writes: [...writes],
      readsUnlisted: readsUnlisted(facts),
      deterministic: isRepeatable(facts),
      pinnedBindVars: assumptions.pinned,
      fits: (bindVars) =>
        Object.keys(bindVars).length === parameters.length &&
        parameters.every((name) => Object.hasOwn(bindVars, name)) &&
        isAsAssumed(bindVars),
      execute(source, settings) {
        const run = new Run(source, settings)
        for (const { code, message } of warnings) run.warn(code, message)
        return new ProgramExecution(program, run)
      },
    }
  })
}
