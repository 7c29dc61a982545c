import type { QueryOptions } from '../../backend/queries.js'
import { arangoError } from '../../values/errors.js'
import type { ValueObject } from '../../values/value.js'
import type { Catalog } from '../data-source.js'
import { optimize, type Optimized } from '../optimizer/index.js'
import { Stopwatch } from '../runtime/profiler.js'
import { parseQuery } from '../syntax/parse.js'
import { checkBindVars, planQuery } from './plan-operations.js'
import { Planner } from './planner.js'

export interface QueryToPlan {
  readonly query: string
  readonly bindVars: ValueObject
  readonly options: QueryOptions
}

export interface Plan extends Optimized {
  readonly planner: Planner
  readonly stopwatch: Stopwatch
}

/** With `isShown`, the plan has the bind values in it and holds for no others. */
export function makePlan(
  catalog: Catalog,
  { query, bindVars, options }: QueryToPlan,
  isShown: boolean,
): Plan {
  const stopwatch = new Stopwatch()
  const tree = parseQuery(query)
  stopwatch.lap('parsing')
  checkBindVars(tree, bindVars)
  const planner = new Planner(tree, catalog, bindVars, isShown)
  stopwatch.lap('initializing')
  const initial = planQuery(planner, Boolean(options.fullCount))
  stopwatch.lap('instantiating plan')
  const optimized = optimize(planner, initial, ruleSwitches(options))
  stopwatch.lap('optimizing plan')
  return { planner, stopwatch, ...optimized }
}

function ruleSwitches({ optimizer }: QueryOptions): string[] {
  const switches: unknown = optimizer?.rules ?? []
  if (Array.isArray(switches) && switches.every((name) => typeof name === 'string')) return switches
  throw arangoError(
    'BAD_PARAMETER',
    "optimizer.rules must be an array of names such as '-all' or '+use-indexes'",
  )
}
