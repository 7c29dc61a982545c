import { ChevronLeft, ChevronRight } from 'lucide-preact'
import type { ComponentChildren, VNode } from 'preact'
import { formatNumber } from '../lib/format.js'
import { IconButton } from './button.js'

export interface Column<Row> {
  title: string
  cell(this: void, row: Row): ComponentChildren
  /** `tight` takes no more width than it needs, and `actions` also hides its title. */
  kind?: 'number' | 'tight' | 'actions'
}

interface TableProps<Row> {
  label: string
  columns: Column<Row>[]
  rows: Row[]
  /** Needed where rows come and go while their cells hold state. */
  keyOf?(this: void, row: Row): string
}

export const Table = <Row,>({ label, columns, rows, keyOf }: TableProps<Row>): VNode => (
  <div class="table" role="group" aria-label={label} tabIndex={0}>
    <table aria-label={label}>
      <thead>
        <tr>
          {columns.map(({ title, kind }) => (
            <th key={title} class={kind} scope="col">
              <span class={kind === 'actions' ? 'unseen' : undefined}>{title}</span>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, index) => (
          <tr key={keyOf?.(row) ?? index}>
            {columns.map(({ title, kind, cell }) => (
              <td key={title} class={kind}>
                {cell(row)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  </div>
)

interface PagerProps {
  /** Counted from 1. */
  page: number
  pageSize: number
  shown: number
  /** Undefined where counting would cost too much. */
  total?: number | undefined
  hasMore: boolean
  onChange(this: void, page: number): void
}

export function Pager({ page, pageSize, shown, total, hasMore, onChange }: PagerProps): VNode {
  const offset = (page - 1) * pageSize
  return (
    <div class="pager">
      <span>
        {shown > 0 ? `${formatNumber(offset + 1)}–${formatNumber(offset + shown)}` : 'None'}
        {total !== undefined && ` of ${formatNumber(total)}`}
      </span>
      <IconButton
        icon={ChevronLeft}
        label="Previous page"
        disabled={page <= 1}
        onClick={() => onChange(page - 1)}
      />
      <IconButton
        icon={ChevronRight}
        label="Next page"
        disabled={!hasMore}
        onClick={() => onChange(page + 1)}
      />
    </div>
  )
}

export const pageNumberOf = (text: string | undefined): number => Math.max(1, Math.trunc(Number(text)) || 1)
