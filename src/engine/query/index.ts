import type { DataSource } from '../../aql/data-source.js'
import { describeFunctions, describeRules, describeSyntax, explainQuery } from '../../aql/index.js'
import type { Execution, PreparedQuery } from '../../aql/prepared-query.js'
import type { Queries, QueryCursor, QueryRequest } from '../../backend/queries.js'
import { arangoError } from '../../values/errors.js'
import { toValue } from '../../values/json.js'
import { isObject, type Value } from '../../values/value.js'
import type { MonitoredQuery, TrackedQuery } from '../monitor/index.js'
import type { QueryContext } from './context.js'
import { FinishedCursor, reportProgress, StreamingCursor } from './cursors.js'
import { PlanCache } from './plan-cache.js'

export { compileComputedExpression } from '../../aql/index.js'

export function createQueries(context: QueryContext): Queries {
  const { monitor } = context
  const plans = new PlanCache(context)
  return {
    monitor,
    run(given) {
      const request = readRequest(given)
      const tracked = monitor.track(request)
      try {
        return start(context, plans.planFor(request), request, tracked)
      } catch (error) {
        tracked.finish(error)
        throw error
      }
    },
    parse: describeSyntax,
    explain(given) {
      const { answer, collections } = explainQuery(context.catalog, readRequest(given))
      context.read((source) => checkReadable(source, collections))
      return answer
    },
    rules: describeRules,
    builtinFunctions: describeFunctions,
  }
}

function readRequest({ query, bindVars, options }: QueryRequest): MonitoredQuery {
  if (typeof query !== 'string') throw arangoError('QUERY_EMPTY')
  const values = toValue(bindVars) ?? {}
  if (!isObject(values)) throw arangoError('QUERY_BIND_PARAMETERS_INVALID')
  return { query, bindVars: values, options: options ?? {} }
}

/** Opening checks the user's rights, also for a collection that no row will reach. */
function checkReadable(source: DataSource, collections: readonly string[]): void {
  for (const name of collections) source.open(name)
}

function start(
  context: QueryContext,
  plan: PreparedQuery,
  request: MonitoredQuery,
  tracked: TrackedQuery,
): QueryCursor {
  const { bindVars, options } = request
  const planCacheKey = context.monitor.plans.note(plan, request)
  const isWriting = plan.writes.length > 0
  const isAlone = !isWriting && !context.isInTransaction()
  const execute = (source: DataSource): Execution => {
    checkReadable(source, plan.reads)
    return plan.execute(source, { bindVars, options, isKilled: tracked.isKilled })
  }

  if (isAlone && options.stream) {
    const snapshot = context.openSnapshot()
    try {
      return new StreamingCursor(execute(snapshot.source), snapshot, tracked, planCacheKey)
    } catch (error) {
      snapshot.close()
      throw error
    }
  }

  const cachePlace = isAlone ? context.monitor.results.placeOf(plan, request) : undefined
  const hit = cachePlace?.hit
  if (hit) {
    tracked.finish()
    return new FinishedCursor(hit.rows, () => hit.extra, true, planCacheKey)
  }

  const runToEnd = (source: DataSource): { execution: Execution; rows: Value[] } => {
    const execution = execute(source)
    if (isWriting) reportProgress(tracked, execution, true)
    return { execution, rows: execution.take(Infinity) }
  }
  const { execution, rows } = isWriting ? context.write(plan.writes, runToEnd) : context.read(runToEnd)
  reportProgress(tracked, execution, isWriting)
  tracked.finish()
  cachePlace?.store({ rows, extra: execution.extra() })
  return new FinishedCursor(rows, () => execution.extra(), false, planCacheKey)
}
