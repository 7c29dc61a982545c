import type { ValueObject } from '../values/value.js'
import { compileQuery } from './compiler/index.js'
import type { Catalog } from './data-source.js'
import { showPlan, type ShownPlan } from './explain/plan.js'
import { factsOfSteps, isRepeatable, readsUnlisted } from './plan/inspect.js'
import { makePlan, type QueryToPlan } from './plan/make-plan.js'
import type { PreparedQuery } from './prepared-query.js'
import { ProgramExecution, withinLimits } from './runtime/execution.js'
import { Profiler, type Stopwatch } from './runtime/profiler.js'
import { Run } from './runtime/run.js'

/** Among the options, the plan depends on `fullCount`, `profile` and `optimizer`. */
export const prepareQuery = (catalog: Catalog, request: QueryToPlan): PreparedQuery =>
  withinLimits(() => prepare(catalog, request))

function prepare(catalog: Catalog, request: QueryToPlan): PreparedQuery {
  const profileLevel = Number(request.options.profile ?? 0)
  const plan = makePlan(catalog, request, profileLevel >= 2)
  const { planner, steps, stopwatch } = plan
  const shown = planner.isShown ? showPlan(plan) : undefined
  const program = compileQuery(steps, planner.isShown)
  stopwatch.lap('instantiating executors')

  const facts = factsOfSteps(steps)
  const { reads, writes, warnings, assumptions } = planner
  const parameters = [...planner.query.parameters.keys()]
  const isAsAssumed = assumptions.seal()
  return {
    reads: [...reads].filter((name) => !writes.has(name)),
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
      if (shown) run.profiler = new Profiler()
      for (const { code, message } of warnings) run.warn(code, message)
      return new ProgramExecution(
        program,
        run,
        profileLevel > 0 ? (stats) => profileOf(run, stats, stopwatch, shown) : undefined,
      )
    },
  }
}

function profileOf(
  { profiler }: Run,
  stats: ValueObject,
  { phases }: Stopwatch,
  shown: ShownPlan | undefined,
): ValueObject {
  const profile = { ...phases, executing: stats.executionTime ?? 0 }
  return shown && profiler
    ? { profile, plan: shown.plan, stats: { ...stats, nodes: shown.nodeFigures(profiler) } }
    : { profile }
}
