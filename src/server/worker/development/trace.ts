import { AsyncLocalStorage } from 'node:async_hooks'
import { inspect } from 'node:util'
import type { HttpRequest, HttpResponse } from '../../../http/message.js'
import { queryChannel, type QueryEvent } from '../../../modules/arangodb/query-request.js'
import type { Log } from '../../../values/log.js'
import type { Services } from '../responder.js'
import { withErrorPage } from './error-page.js'

const MAX_SHOWN_QUERIES = 50

interface Trace {
  count: number
  milliseconds: number
  lines: string[]
}

const duration = (milliseconds: number): string => `${milliseconds.toFixed(1)} ms`

function describeQuery({ query, bindVars, milliseconds }: QueryEvent): string {
  const hasValues = Object.keys(bindVars ?? {}).length > 0
  const values = inspect(bindVars, {
    breakLength: Infinity,
    compact: true,
    maxArrayLength: 5,
    maxStringLength: 80,
  })
  return `${duration(milliseconds)}  ${query.trim().replace(/\s+/g, ' ')}${hasValues ? `  ${values}` : ''}`
}

function describeRequest(
  { method, url }: HttpRequest,
  status: number,
  milliseconds: number,
  trace: Trace,
): string {
  const { count, lines } = trace
  const queries =
    count === 0 ? '' : `, ${count} ${count === 1 ? 'query' : 'queries'} in ${duration(trace.milliseconds)}`
  const more = count > lines.length ? [`and ${count - lines.length} more`] : []
  return [`${method} ${url} ${status} in ${duration(milliseconds)}${queries}`, ...lines, ...more].join('\n')
}

/** Logs each request to a service with the queries that it ran, and gives browsers a page for its faults. */
export function traced(services: Services, serviceFolder: string, log: Log): Services {
  const traces = new AsyncLocalStorage<Trace>()
  queryChannel.subscribe((message) => {
    const event = message as QueryEvent
    const trace = traces.getStore()
    if (!trace) return
    trace.milliseconds += event.milliseconds
    if (++trace.count <= MAX_SHOWN_QUERIES) trace.lines.push(describeQuery(event))
  })

  return async (request): Promise<HttpResponse | undefined> => {
    const start = performance.now()
    const trace: Trace = { count: 0, milliseconds: 0, lines: [] }
    const response = await traces.run(trace, services, request)
    log(
      'info',
      'requests',
      describeRequest(request, response?.status ?? 404, performance.now() - start, trace),
    )
    return response && withErrorPage(request, response, serviceFolder)
  }
}
