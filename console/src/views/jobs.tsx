import { ListChecks, RotateCcw, Trash2 } from 'lucide-preact'
import type { VNode } from 'preact'
import { useDatabase, type Database } from '../api/database.js'
import { path } from '../api/http.js'
import { setParameters, usePlace } from '../app/location.js'
import { formatNumber, formatTime } from '../lib/format.js'
import { pretty, type Json } from '../lib/json.js'
import { useLoad } from '../lib/load.js'
import { Button, IconButton } from '../ui/button.js'
import { confirm } from '../ui/dialog.js'
import { SelectField } from '../ui/fields.js'
import { Card, Expandable, Page } from '../ui/page.js'
import { Badge, Empty, Loaded, type Tone } from '../ui/states.js'
import { pageNumberOf, Pager, Table, type Column } from '../ui/table.js'
import { announce } from '../ui/toast.js'

const REFRESH_MS = 3000
const PAGE_SIZE = 25

const STATUSES = { pending: 'Pending', progress: 'Running', complete: 'Complete', failed: 'Failed' }
const TONES: Record<string, Tone> = { progress: 'info', complete: 'success', failed: 'danger' }

interface Queue {
  name: string
  maxWorkers: number
  counts: Record<string, number | undefined>
}

interface Job {
  _key: string
  queue: string
  type: string | { mount: string; name: string }
  data?: Json
  status: keyof typeof STATUSES
  modified: number
  delayUntil: number
  failures?: { message?: string; stack?: string }[]
}

const QUEUES = `LET tally = (FOR job IN _jobs COLLECT queue = job.queue, status = job.status WITH COUNT INTO count
    RETURN { queue, status, count })
  FOR name IN SORTED_UNIQUE(APPEND(tally[*].queue, (FOR queue IN _queues RETURN queue._key)))
    LET own = tally[* FILTER CURRENT.queue == name]
    RETURN { name, maxWorkers: DOCUMENT('_queues', name).maxWorkers || 1, counts: ZIP(own[*].status, own[*].count) }`

const JOBS = `FOR job IN _jobs FILTER @queue IN ['', job.queue] AND @status IN ['', job.status]
  SORT job.created DESC, job._key LIMIT @offset, @count RETURN job`

const QUEUE_COLUMNS: Column<Queue>[] = [
  { title: 'Queue', cell: ({ name }) => <strong>{name}</strong> },
  { title: 'Workers', kind: 'number', cell: ({ maxWorkers }) => (maxWorkers < 0 ? 'Any' : maxWorkers) },
  ...Object.entries(STATUSES).map(([status, title]): Column<Queue> => ({
    title,
    kind: 'number',
    cell: ({ counts }) => formatNumber(counts[status] ?? 0),
  })),
]

export function JobsView(): VNode {
  const db = useDatabase()
  const queues = useLoad(() => db.rows<Queue>(QUEUES), [], REFRESH_MS)
  const empty = (
    <Empty icon={ListChecks} title="No queues yet">
      A service makes queues and pushes jobs with <code>require('@arangodb/foxx/queues')</code>.
    </Empty>
  )
  return (
    <Page title="Jobs" subtitle="The work that services do in the background.">
      <Card title="Queues" isFlush>
        <Loaded from={queues} empty={empty}>
          {(rows) => <Table label="Queues" columns={QUEUE_COLUMNS} rows={rows} />}
        </Loaded>
      </Card>
      {!!queues.data?.length && <Jobs queues={queues.data.map(({ name }) => name)} />}
    </Page>
  )
}

function Jobs({ queues }: { queues: string[] }): VNode {
  const db = useDatabase()
  const { queue = '', status = '', page: pageText } = usePlace().parameters
  const page = pageNumberOf(pageText)
  const bindVars = { queue, status, offset: (page - 1) * PAGE_SIZE, count: PAGE_SIZE + 1 }
  const jobs = useLoad(() => db.rows<Job>(JOBS, bindVars), [bindVars], REFRESH_MS)
  const filters = (
    <>
      <SelectField
        label="Queue"
        isBare
        options={{ '': 'All queues', ...Object.fromEntries(queues.map((name) => [name, name])) }}
        value={queue}
        onChange={(queue) => setParameters({ queue, page: undefined })}
      />
      <SelectField
        label="Status"
        isBare
        options={{ '': 'Any status', ...STATUSES }}
        value={status}
        onChange={(status) => setParameters({ status, page: undefined })}
      />
    </>
  )
  return (
    <Card title="Jobs" isFlush actions={filters}>
      <Loaded from={jobs} empty={page === 1 ? <Empty icon={ListChecks} title="No such jobs" /> : undefined}>
        {(rows) => (
          <>
            <Table
              label="Jobs"
              columns={jobColumns(db, jobs.reload)}
              rows={rows.slice(0, PAGE_SIZE)}
              keyOf={({ _key }) => _key}
            />
            <Pager
              page={page}
              pageSize={PAGE_SIZE}
              shown={Math.min(rows.length, PAGE_SIZE)}
              hasMore={rows.length > PAGE_SIZE}
              onChange={(page) => setParameters({ page })}
            />
          </>
        )}
      </Loaded>
    </Card>
  )
}

function jobColumns(db: Database, reload: () => void): Column<Job>[] {
  async function retry({ _key }: Job): Promise<void> {
    await db.call('POST', path`/_api/foxx/jobs/${_key}/retry`)
    announce('The job is queued again.')
    reload()
  }
  async function remove({ _key }: Job): Promise<void> {
    if (!(await confirm({ title: 'Delete this job?', message: 'It will not run again.', action: 'Delete' })))
      return
    await db.call('DELETE', path`/_api/document/_jobs/${_key}`)
    reload()
  }
  return [
    {
      title: 'Job',
      cell: ({ _key, type, data }) => (
        <Expandable
          summary={typeof type === 'string' ? type : `${type.mount} ${type.name}`}
          detail={pretty({ _key, data })}
        />
      ),
    },
    { title: 'Queue', kind: 'tight', cell: ({ queue }) => queue },
    {
      title: 'Status',
      kind: 'tight',
      cell: ({ status }) => <Badge tone={TONES[status]}>{STATUSES[status]}</Badge>,
    },
    {
      title: 'When',
      kind: 'tight',
      cell: (job) =>
        job.status === 'pending' ? `Due ${formatTime(job.delayUntil)}` : formatTime(job.modified),
    },
    {
      title: 'Last error',
      cell: ({ failures = [] }) =>
        failures.length > 0 && (
          <Expandable
            summary={failures.at(-1)?.message ?? 'Failed'}
            detail={failures
              .map(({ stack, message }) => stack ?? message)
              .reverse()
              .join('\n\n')}
          />
        ),
    },
    {
      title: 'Actions',
      kind: 'actions',
      cell: (job) => (
        <>
          {job.status === 'failed' && (
            <Button icon={RotateCcw} onClick={() => retry(job)}>
              Retry
            </Button>
          )}
          <IconButton icon={Trash2} label={`Delete job ${job._key}`} onClick={() => remove(job)} />
        </>
      ),
    },
  ]
}
