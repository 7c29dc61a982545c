import { route, type Handler, type Route } from '../../route.js'
import type { Distribution, RouteFigures, ServerFigures } from '../../server-control.js'
import { statisticsOf, type Statistic } from './statistics.js'

type Labels = Record<string, string>

interface Metric {
  name: string
  type: 'gauge' | 'counter' | 'histogram'
  help: string
  samples: [Labels, number | Distribution][]
}

const single = (name: string, type: Metric['type'], help: string, value: number | Distribution): Metric => ({
  name,
  type,
  help,
  samples: [[{ role: 'SINGLE' }, value]],
})

function metricOf({ metric, description, value }: Statistic): Metric {
  if (typeof value !== 'number') return single(metric, 'histogram', description, value)
  return single(metric, metric.endsWith('_total') ? 'counter' : 'gauge', description, value)
}

const poolMetrics = ({ workers, queueTimeViolations }: ServerFigures): Metric[] => [
  single('arangodb_scheduler_num_worker_threads', 'gauge', 'Workers.', workers.running),
  single('arangodb_scheduler_num_working_threads', 'gauge', 'Workers with work.', workers.busy),
  single('arangodb_scheduler_queue_length', 'gauge', 'Requests that wait for a worker.', workers.queued),
  single(
    'arangodb_scheduler_queue_full_failures_total',
    'counter',
    'Requests refused for overload.',
    workers.rejected,
  ),
  single(
    'arangodb_scheduler_queue_time_violations_total',
    'counter',
    'Requests that would not wait.',
    queueTimeViolations,
  ),
  single('reynard_workers_replaced_total', 'counter', 'Workers that ended by a fault.', workers.replaced),
]

function routeMetrics(routes: RouteFigures[]): Metric[] {
  const labelsOf = ({ database, service, route }: RouteFigures): Labels => ({ database, service, route })
  return [
    {
      name: 'reynard_route_requests_total',
      type: 'counter',
      help: 'Answered requests by route and status.',
      samples: routes.flatMap((figures) =>
        Object.entries(figures.byStatus).map(([status, count]): [Labels, number] => [
          { ...labelsOf(figures), status },
          count,
        ]),
      ),
    },
    {
      name: 'reynard_route_seconds',
      type: 'histogram',
      help: 'From request to response, by route.',
      samples: routes.map((figures) => [labelsOf(figures), figures.seconds]),
    },
  ]
}

const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`

function line(name: string, labels: Labels, value: number): string {
  const pairs = Object.entries(labels).map(([label, text]) => `${label}=${quoted(text)}`)
  return `${name}{${pairs.join(',')}} ${value}`
}

function histogramLines(name: string, labels: Labels, { counts, cuts, count, sum }: Distribution): string[] {
  let upToHere = 0
  const buckets = counts.map((inBucket, index) =>
    line(`${name}_bucket`, { ...labels, le: String(cuts[index] ?? '+Inf') }, (upToHere += inBucket)),
  )
  return [...buckets, line(`${name}_count`, labels, count), line(`${name}_sum`, labels, sum)]
}

const linesOf = ({ name, type, help, samples }: Metric): string[] => [
  `# HELP ${name} ${help}`,
  `# TYPE ${name} ${type}`,
  ...samples.flatMap(([labels, value]) =>
    typeof value === 'number' ? line(name, labels, value) : histogramLines(name, labels, value),
  ),
]

const metrics: Handler = async ({ host, backend }) => {
  const figures = await host.server.figures()
  const visible = new Set(backend.databaseNames())
  const all = [
    ...statisticsOf(figures).map(metricOf),
    ...poolMetrics(figures),
    ...routeMetrics(figures.routes.filter(({ database }) => visible.has(database))),
  ]
  return {
    status: 200,
    headers: { 'content-type': 'text/plain; charset=utf-8' },
    body: `${all.flatMap(linesOf).join('\n')}\n`,
  }
}

export const metricsRoutes: Route[] = [
  route('GET', '/_admin/metrics', metrics),
  route('GET', '/_admin/metrics/v2', metrics),
]
