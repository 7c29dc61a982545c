import { ChartColumn } from 'lucide-preact'
import type { VNode } from 'preact'
import { counted, formatNumber, formatSeconds, sum } from '../../lib/format.js'
import { useLoad } from '../../lib/load.js'
import { Card, Method } from '../../ui/page.js'
import { Empty, Loaded } from '../../ui/states.js'
import { Table, type Column } from '../../ui/table.js'
import type { TabProps } from './tab.js'

const REFRESH_MS = 3000
const BARS = 30
const CHART_HEIGHT = 20

interface Slot {
  start: number
  requests: number
  clientErrors: number
  serverErrors: number
  seconds: number
  slowest: number
}

interface RouteTraffic {
  route: string
  slots: Slot[]
}

interface ServiceTraffic {
  start: number
  slotLength: number
  slotCount: number
  routes: RouteTraffic[]
}

const total = (slots: Slot[], figure: keyof Slot): number => sum(slots.map((slot) => slot[figure]))
const requestsIn = (slots: Slot[]): number => total(slots, 'requests')
const errorsIn = (slots: Slot[]): number => total(slots, 'clientErrors') + total(slots, 'serverErrors')
const latencyIn = (slots: Slot[]): number => total(slots, 'seconds') / (requestsIn(slots) || 1)

/** Each has a figure for any stretch of time, and a headline and a note for the whole of it. */
const MEASURES = [
  {
    title: 'Requests',
    of: requestsIn,
    describe: (slots: Slot[], minutes: number) => [
      `${formatNumber(requestsIn(slots) / minutes)}/min`,
      counted(requestsIn(slots), 'request'),
    ],
  },
  {
    title: 'Errors',
    of: errorsIn,
    describe: (slots: Slot[]) => [
      `${formatNumber(Math.round((1000 * errorsIn(slots)) / requestsIn(slots)) / 10)}%`,
      `4xx: ${formatNumber(total(slots, 'clientErrors'))} · 5xx: ${formatNumber(total(slots, 'serverErrors'))}`,
    ],
  },
  {
    title: 'Latency',
    of: latencyIn,
    describe: (slots: Slot[]) => [
      `${formatSeconds(latencyIn(slots))} mean`,
      `${formatSeconds(Math.max(...slots.map(({ slowest }) => slowest)))} slowest`,
    ],
  },
]

function Bars({ values, measure }: { values: number[]; measure: string }): VNode {
  const highest = Math.max(...values) || 1
  return (
    <svg
      class="chart"
      data-measure={measure}
      viewBox={`0 0 ${BARS} ${CHART_HEIGHT}`}
      preserveAspectRatio="none"
      aria-hidden
    >
      {values.map((value, index) => {
        const height = 1 + (value / highest) * (CHART_HEIGHT - 1)
        return (
          <rect
            key={index}
            data-zero={value === 0}
            x={index}
            y={CHART_HEIGHT - height}
            width={0.72}
            height={height}
          />
        )
      })}
    </svg>
  )
}

function columnsOf({ start, slotLength, slotCount }: ServiceTraffic): Column<RouteTraffic>[] {
  const span = slotLength * slotCount
  const byBar = (slots: Slot[]): Slot[][] =>
    Array.from({ length: BARS }, (_, bar) =>
      slots.filter((slot) => Math.floor(((slot.start - start) * BARS) / span) === bar),
    )
  const routeColumn: Column<RouteTraffic> = {
    title: 'Route',
    cell({ route }) {
      const [method = '', ...path] = route.split(' ')
      return (
        <span class="signature">
          <Method name={method} />
          <span class="code">{path.join(' ')}</span>
        </span>
      )
    },
  }
  const charts = MEASURES.map(({ title, of, describe }): Column<RouteTraffic> => ({
    title,
    cell({ slots }) {
      const [headline, note] = describe(slots, span / 60_000)
      return (
        <div class="measure">
          <strong>{headline}</strong>
          <span class="hint">{note}</span>
          <Bars values={byBar(slots).map(of)} measure={title} />
        </div>
      )
    },
  }))
  return [routeColumn, ...charts]
}

export function Traffic({ service }: TabProps): VNode {
  const traffic = useLoad(() => service.call<ServiceTraffic>('GET', '/traffic'), [], REFRESH_MS)
  const { data } = traffic
  return (
    <Card
      title={data ? `The last ${formatSeconds((data.slotLength * data.slotCount) / 1000)}` : 'Traffic'}
      isFlush
    >
      <Loaded from={traffic}>
        {(loaded) =>
          loaded.routes.length > 0 ? (
            <Table label="Traffic by route" columns={columnsOf(loaded)} rows={loaded.routes} />
          ) : (
            <Empty icon={ChartColumn} title="No requests lately">
              Each route gets its charts with its first request.
            </Empty>
          )
        }
      </Loaded>
    </Card>
  )
}
