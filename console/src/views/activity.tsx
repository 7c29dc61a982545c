import { Activity, OctagonX, Snail } from 'lucide-preact'
import type { VNode } from 'preact'
import { useDatabase } from '../api/database.js'
import { killQuery, runningQueries, type TrackedQuery } from '../api/queries.js'
import { formatSeconds, formatTime, shortened } from '../lib/format.js'
import { pretty } from '../lib/json.js'
import { useLoad } from '../lib/load.js'
import { Button } from '../ui/button.js'
import { confirm } from '../ui/dialog.js'
import { Card, Expandable, Page } from '../ui/page.js'
import { Empty, Loaded } from '../ui/states.js'
import { Table, type Column } from '../ui/table.js'
import { announce } from '../ui/toast.js'

const REFRESH_MS = 2000

const COLUMNS: Column<TrackedQuery>[] = [
  {
    title: 'Query',
    cell: ({ query, bindVars }) => (
      <div class="code">
        <Expandable summary={shortened(query, 140)} detail={`${query}\n\n${pretty(bindVars)}`} />
      </div>
    ),
  },
  { title: 'User', kind: 'tight', cell: ({ user }) => user },
  { title: 'Started', kind: 'tight', cell: ({ started }) => formatTime(started) },
  { title: 'Time', kind: 'number', cell: ({ runTime }) => formatSeconds(runTime) },
]

export const ActivityView = (): VNode => (
  <Page title="Running queries" subtitle="What this database is working on, and what took it long.">
    <Running />
    <Slow />
  </Page>
)

function Running(): VNode {
  const db = useDatabase()
  const running = useLoad(() => runningQueries(db), [], REFRESH_MS)
  async function kill({ id, query }: TrackedQuery): Promise<void> {
    if (!(await confirm({ title: 'Kill this query?', message: shortened(query, 300), action: 'Kill' })))
      return
    await killQuery(db, id)
    announce('The query was killed.')
    running.reload()
  }
  const killColumn: Column<TrackedQuery> = {
    title: 'Actions',
    kind: 'actions',
    cell: (query) => (
      <Button kind="danger" icon={OctagonX} onClick={() => kill(query)}>
        Kill
      </Button>
    ),
  }
  return (
    <Card title="Running now" isFlush>
      <Loaded from={running} empty={<Empty icon={Activity} title="No query is running" />}>
        {(rows) => (
          <Table
            label="Running queries"
            columns={[...COLUMNS, killColumn]}
            rows={rows}
            keyOf={({ id }) => id}
          />
        )}
      </Loaded>
    </Card>
  )
}

function Slow(): VNode {
  const db = useDatabase()
  const slow = useLoad(
    async () => (await db.get<TrackedQuery[]>('/_api/query/slow')).reverse(),
    [],
    REFRESH_MS,
  )
  const threshold = useLoad(() => db.get<{ slowQueryThreshold: number }>('/_api/query/properties')).data
    ?.slowQueryThreshold
  async function clear(): Promise<void> {
    if (
      !(await confirm({
        title: 'Clear the slow queries?',
        message: 'The list starts anew.',
        action: 'Clear',
      }))
    )
      return
    await db.call('DELETE', '/_api/query/slow')
    slow.reload()
  }
  const empty = (
    <Empty icon={Snail} title="No slow queries">
      {threshold !== undefined &&
        `A query appears here when it has taken more than ${formatSeconds(threshold)}.`}
    </Empty>
  )
  const clearButton = (
    <Button disabled={!slow.data?.length} onClick={clear}>
      Clear
    </Button>
  )
  return (
    <Card title="Slow queries" isFlush actions={clearButton}>
      <Loaded from={slow} empty={empty}>
        {(rows) => <Table label="Slow queries" columns={COLUMNS} rows={rows} keyOf={({ id }) => id} />}
      </Loaded>
    </Card>
  )
}
