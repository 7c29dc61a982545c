import { Logs as LogsIcon } from 'lucide-preact'
import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { setParameters, usePlace } from '../../app/location.js'
import { formatTime } from '../../lib/format.js'
import { useLoad } from '../../lib/load.js'
import { CheckField, SelectField, TextField } from '../../ui/fields.js'
import { Card, Expandable } from '../../ui/page.js'
import { Badge, Empty, Loaded, type Tone } from '../../ui/states.js'
import { Table, type Column } from '../../ui/table.js'
import type { TabProps } from './tab.js'

const REFRESH_MS = 2000
const SHOWN_ENTRIES = 200

const LEVELS = { '': 'All levels', info: 'Info and above', warn: 'Warnings and errors', error: 'Errors' }
const TONES: Record<string, Tone> = { INFO: 'info', WARN: 'warning', ERROR: 'danger' }

interface LogEntry {
  time: number
  level: string
  message: string
}

const COLUMNS: Column<LogEntry>[] = [
  { title: 'Time', kind: 'tight', cell: ({ time }) => formatTime(time) },
  { title: 'Level', kind: 'tight', cell: ({ level }) => <Badge tone={TONES[level]}>{level}</Badge> },
  {
    title: 'Message',
    cell({ time, message }) {
      const [first = '', ...rest] = message.split('\n')
      return (
        <div key={time} class="code">
          <Expandable summary={first} detail={rest.join('\n')} />
        </div>
      )
    },
  },
]

export function Logs({ service }: TabProps): VNode {
  const { search = '', level = '' } = usePlace().parameters
  const [isLive, setLive] = useState(true)
  const query = { search, minLevel: level, limit: SHOWN_ENTRIES }
  const entries = useLoad(
    () => service.call<LogEntry[]>('GET', '/logs', { query }),
    [query],
    isLive ? REFRESH_MS : undefined,
  )
  const filters = (
    <>
      <CheckField label="Live" value={isLive} onChange={setLive} />
      <SelectField
        label="Level"
        isBare
        options={LEVELS}
        value={level}
        onChange={(level) => setParameters({ level })}
      />
      <TextField
        label="Search"
        isBare
        type="search"
        placeholder="Search"
        value={search}
        onChange={(search) => setParameters({ search })}
      />
    </>
  )
  const empty = (
    <Empty icon={LogsIcon} title={search || level ? 'No entry matches' : 'Nothing is logged yet'}>
      What the service writes to <code>console</code> appears here, and so do its errors.
    </Empty>
  )
  return (
    <Card title="Newest entries" isFlush actions={filters}>
      <Loaded from={entries} empty={empty}>
        {(rows) => <Table label="Log" columns={COLUMNS} rows={rows} />}
      </Loaded>
    </Card>
  )
}
