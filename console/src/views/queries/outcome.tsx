import { Download, SearchX, SquareTerminal } from 'lucide-preact'
import type { VNode } from 'preact'
import { useMemo, useState } from 'preact/hooks'
import { useDatabase } from '../../api/database.js'
import type { QueryResult } from '../../api/queries.js'
import { linkWith, usePlace } from '../../app/location.js'
import { CodeEditor } from '../../editor/code-editor.js'
import { json } from '../../editor/languages.js'
import { elementsOf, withVertices, type Elements } from '../../graph/elements.js'
import { GraphPicture } from '../../graph/picture.js'
import { counted, formatNumber, formatSeconds } from '../../lib/format.js'
import { pretty, type Json } from '../../lib/json.js'
import { useLoad } from '../../lib/load.js'
import { Button } from '../../ui/button.js'
import { Card, Tabs } from '../../ui/page.js'
import { Empty, Failure, Loaded, Loading, Notice } from '../../ui/states.js'
import { Pager, Table } from '../../ui/table.js'
import { valueColumns } from '../../ui/value-columns.js'
import type { Execution } from './execution.js'
import { downloadCsv, downloadJson } from './export.js'
import { PlanPicture } from './plan.js'

const PAGE_SIZE = 50

/** How many rows are searched for edges. */
const GRAPH_ROWS = 2000

export function Outcome({
  execution: { isRunning, error, result, fetchMore },
}: {
  execution: Execution
}): VNode {
  if (error !== undefined) return <Failure error={error} />
  if (result) return <Result result={result} onFetchMore={fetchMore} />
  return (
    <Card>
      {isRunning ? (
        <Loading label="Running…" />
      ) : (
        <Empty icon={SquareTerminal} title="The result appears here">
          Try <code>FOR n IN 1..10 RETURN {'{ n, square: n * n }'}</code>
        </Empty>
      )}
    </Card>
  )
}

function summaryOf({ rows, count = rows?.length, stats = {} }: QueryResult): string {
  if (count === undefined) return 'Not run'
  const { writesExecuted, executionTime } = stats
  const parts = [
    counted(count, 'row'),
    writesExecuted && counted(writesExecuted, 'write'),
    executionTime && formatSeconds(executionTime),
  ]
  return parts.filter(Boolean).join(' · ')
}

function Result({ result, onFetchMore }: { result: QueryResult; onFetchMore: () => Promise<void> }): VNode {
  const { rows, count = 0, cursor, plan, warnings = [] } = result
  const elements = useMemo(() => elementsOf(rows?.slice(0, GRAPH_ROWS) ?? []), [rows])
  const tabs: Record<string, string> = {
    ...(rows && { table: 'Table', json: 'JSON' }),
    ...(elements.edges.size > 0 && { graph: 'Graph' }),
    ...(plan && { plan: rows ? 'Profile' : 'Plan' }),
  }
  const { view: wanted = '' } = usePlace().parameters
  const view = Object.hasOwn(tabs, wanted) ? wanted : Object.keys(tabs)[0]!
  return (
    <>
      {warnings.length > 0 && (
        <Notice tone="warning">
          {warnings.map(({ message }, index) => (
            <div key={index}>{message}</div>
          ))}
        </Notice>
      )}
      {rows && rows.length < count && (
        <Notice tone="info" actions={cursor && <Button onClick={onFetchMore}>Fetch more</Button>}>
          The views and the downloads hold the first {formatNumber(rows.length)} of {formatNumber(count)}{' '}
          rows.
        </Notice>
      )}
      <section class="card" aria-label="Result">
        <div class="card-head with-tabs">
          <Tabs label="Result views" tabs={tabs} current={view} linkOf={(view) => linkWith({ view })} />
          <div class="row">
            <span class="hint" role="status">
              {summaryOf(result)}
            </span>
            {rows &&
              Object.entries({ JSON: downloadJson, CSV: downloadCsv }).map(([format, save]) => (
                <Button key={format} icon={Download} onClick={() => save(rows)}>
                  <span class="unseen">Download </span>
                  {format}
                </Button>
              ))}
          </div>
        </div>
        <div class="flush">
          {view === 'plan' && <PlanPicture details={result} />}
          {view === 'graph' && <ResultGraph elements={elements} />}
          {(view === 'table' || view === 'json') && <Rows rows={rows ?? []} asJson={view === 'json'} />}
        </div>
      </section>
    </>
  )
}

function Rows({ rows, asJson }: { rows: Json[]; asJson: boolean }): VNode {
  const [page, setPage] = useState(1)
  if (rows.length === 0) return <Empty icon={SearchX} title="The query gave no rows" />
  const shown = rows.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE)
  return (
    <>
      {asJson ? (
        <CodeEditor label="Rows as JSON" language={json} size="large" value={pretty(shown)} />
      ) : (
        <Table label="Rows" columns={valueColumns(shown)} rows={shown} />
      )}
      <Pager
        page={page}
        pageSize={PAGE_SIZE}
        shown={shown.length}
        total={rows.length}
        hasMore={page * PAGE_SIZE < rows.length}
        onChange={setPage}
      />
    </>
  )
}

function ResultGraph({ elements }: { elements: Elements }): VNode {
  const db = useDatabase()
  return (
    <Loaded from={useLoad(() => withVertices(db, elements))}>
      {(whole) => <GraphPicture elements={whole} />}
    </Loaded>
  )
}
