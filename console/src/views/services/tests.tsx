import { FlaskConical, Play } from 'lucide-preact'
import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { formatSeconds } from '../../lib/format.js'
import { Button } from '../../ui/button.js'
import { confirm } from '../../ui/dialog.js'
import { Card, Expandable } from '../../ui/page.js'
import { Badge, Empty } from '../../ui/states.js'
import { Table, type Column } from '../../ui/table.js'
import type { TabProps } from './tab.js'

const OUTCOMES = [
  { list: 'failures', title: 'Failed', tone: 'danger' },
  { list: 'pending', title: 'Skipped', tone: 'warning' },
  { list: 'passes', title: 'Passed', tone: 'success' },
] as const

interface Test {
  fullTitle: string
  duration?: number
  err: { message?: string; stack?: string }
}

type Report = Record<(typeof OUTCOMES)[number]['list'], Test[]>

const COLUMNS: Column<Test & (typeof OUTCOMES)[number]>[] = [
  { title: 'Result', kind: 'tight', cell: ({ tone, title }) => <Badge tone={tone}>{title}</Badge> },
  {
    title: 'Test',
    cell: ({ fullTitle, err }) => (
      <>
        <div>{fullTitle}</div>
        {err.message !== undefined && <Expandable summary={err.message} detail={err.stack} />}
      </>
    ),
  },
  { title: 'Time', kind: 'number', cell: ({ duration }) => (duration ? formatSeconds(duration / 1000) : '') },
]

export function Tests({ service, description }: TabProps): VNode {
  const [report, setReport] = useState<Report | undefined>(undefined)
  async function run(): Promise<void> {
    const message = 'They work on this database, and tests often empty the service’s collections.'
    if (!(await confirm({ title: 'Run the tests?', message, action: 'Run' }))) return
    setReport(await service.call<Report>('POST', '/tests'))
  }
  const hasTests = !!description.manifest?.tests?.length
  const rows = OUTCOMES.flatMap(
    (outcome) => report?.[outcome.list].map((test) => ({ ...test, ...outcome })) ?? [],
  )
  const actions = (
    <>
      {report && (
        <span class="hint" role="status">
          {OUTCOMES.map(({ list, title }) => `${report[list].length} ${title.toLowerCase()}`).join(' · ')}
        </span>
      )}
      <Button kind="primary" icon={Play} disabled={!hasTests} onClick={run}>
        Run the tests
      </Button>
    </>
  )
  return (
    <Card title="Tests" isFlush actions={actions}>
      {rows.length > 0 ? (
        <Table label="Test results" columns={COLUMNS} rows={rows} />
      ) : (
        <Empty
          icon={FlaskConical}
          title={hasTests && !report ? 'The results appear here' : 'This service has no tests'}
        >
          A manifest names its test files under <code>tests</code>.
        </Empty>
      )}
    </Card>
  )
}
