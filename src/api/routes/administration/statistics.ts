import { totalmem } from 'node:os'
import { json, success } from '../../../http/responses.js'
import { time } from '../../../modules/time.js'
import { route, type Handler, type Route } from '../../route.js'
import type { Distribution, ServerFigures } from '../../server-control.js'

const GROUPS = {
  system: ['Process', 'The process as the operating system sees it.'],
  client: ['Clients', 'Connections, and the times and sizes of requests.'],
  http: ['HTTP requests', 'Answered requests by method.'],
  server: ['Server', 'The server and its machine.'],
} as const

export interface Statistic {
  readonly group: keyof typeof GROUPS
  readonly identifier: string
  /** Its name for Prometheus, which is ArangoDB's. */
  readonly metric: string
  readonly description: string
  readonly type: 'current' | 'accumulated' | 'distribution'
  readonly units: 'seconds' | 'bytes' | 'number' | 'percent'
  readonly value: number | Distribution
}

type Row = [
  identifier: string,
  metric: string,
  type: Statistic['type'],
  units: Statistic['units'],
  description: string,
  value: Statistic['value'],
]

const group = (name: Statistic['group'], prefix: string, rows: Row[]): Statistic[] =>
  rows.map(([identifier, metric, type, units, description, value]) => ({
    group: name,
    identifier,
    metric: `arangodb_${prefix}_${metric}`,
    type,
    units,
    description,
    value,
  }))

function processStatistics(): Statistic[] {
  const usage = process.resourceUsage()
  const resident = process.memoryUsage.rss()
  // prettier-ignore
  return group('system', 'process_statistics', [
    ['userTime', 'user_time', 'accumulated', 'seconds', 'Processor time in user mode.', usage.userCPUTime / 1e6],
    ['systemTime', 'system_time', 'accumulated', 'seconds', 'Processor time in the kernel.', usage.systemCPUTime / 1e6],
    ['residentSize', 'resident_set_size', 'current', 'bytes', 'Memory in use.', resident],
    ['residentSizePercent', 'resident_set_size_percent', 'current', 'percent', 'Its share of all memory.', resident / totalmem()],
    ['minorPageFaults', 'minor_page_faults_total', 'accumulated', 'number', 'Page faults without a read.', usage.minorPageFault],
    ['majorPageFaults', 'major_page_faults_total', 'accumulated', 'number', 'Page faults with a read.', usage.majorPageFault],
  ])
}

function requestStatistics({ requestsByMethod, totalTime, asyncRequests }: ServerFigures): Statistic[] {
  const counter = (name: string, metric: string, what: string, count: number): Row => [
    `requests${name}`,
    `${metric}_total`,
    'accumulated',
    'number',
    `${what} requests.`,
    count,
  ]
  let others = totalTime.count
  const byMethod = ['Get', 'Head', 'Post', 'Put', 'Patch', 'Delete', 'Options'].map((name) => {
    const count = requestsByMethod[name.toUpperCase()] ?? 0
    others -= count
    return counter(name, `http_${name.toLowerCase()}_requests`, name.toUpperCase(), count)
  })
  return group('http', 'http_request_statistics', [
    counter('Total', 'total_requests', 'All', totalTime.count),
    counter('Async', 'async_requests', 'Asynchronous', asyncRequests),
    ...byMethod,
    counter('Other', 'other_http_requests', 'Other', others),
  ])
}

// prettier-ignore
export const statisticsOf = (figures: ServerFigures): Statistic[] => [
  ...processStatistics(),
  ...group('client', 'client_connection_statistics', [
    ['httpConnections', 'client_connections', 'current', 'number', 'Open connections.', figures.connections],
    ['totalTime', 'total_time', 'distribution', 'seconds', 'From request to response.', figures.totalTime],
    ['queueTime', 'queue_time', 'distribution', 'seconds', 'Waiting for a worker.', figures.queueTime],
    ['bytesSent', 'bytes_sent', 'distribution', 'bytes', 'Sizes of response bodies.', figures.bytesSent],
    ['bytesReceived', 'bytes_received', 'distribution', 'bytes', 'Sizes of request bodies.', figures.bytesReceived],
  ]),
  ...requestStatistics(figures),
  ...group('server', 'server_statistics', [
    ['uptime', 'server_uptime_total', 'accumulated', 'seconds', 'Time since the start.', figures.uptime],
    ['physicalMemory', 'physical_memory', 'current', 'bytes', "The machine's memory.", totalmem()],
  ]),
]

/** The statistics by group, and their time in seconds. */
export function sampleOf(figures: ServerFigures): { time: number } {
  const groups: Record<string, Record<string, unknown>> = {}
  for (const { group, identifier, value } of statisticsOf(figures)) {
    const values = (groups[group] ??= {})
    values[identifier] = typeof value === 'number' ? value : { ...value, cuts: undefined }
  }
  const { running, busy, queued } = figures.workers
  groups.server!.threads = { 'scheduler-threads': running, 'in-progress': busy, queued }
  return { time: time(), ...groups }
}

const current: Handler = async ({ host }) =>
  success({ enabled: true, ...sampleOf(await host.server.figures()) })

const describe: Handler = async ({ host }) =>
  json({
    groups: Object.entries(GROUPS).map(([group, [name, description]]) => ({ group, name, description })),
    figures: statisticsOf(await host.server.figures()).map(({ metric: _metric, value, ...facts }) => ({
      ...facts,
      name: facts.identifier,
      ...(typeof value !== 'number' && { cuts: value.cuts }),
    })),
    error: false,
    code: 200,
  })

export const statisticsRoutes: Route[] = [
  route('GET', '/_admin/statistics', current),
  route('GET', '/_admin/statistics-description', describe),
]
