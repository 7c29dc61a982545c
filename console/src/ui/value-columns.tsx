import type { VNode } from 'preact'
import { shortened } from '../lib/format.js'
import { attributeOf, isObject, type Json } from '../lib/json.js'
import type { Column } from './table.js'

const MAX_COLUMNS = 30
const MAX_CELL_LENGTH = 200

function Value({ value }: { value: Json | undefined }): VNode | null {
  if (value === undefined) return null
  const text = shortened(typeof value === 'string' ? value : JSON.stringify(value), MAX_CELL_LENGTH)
  return <span class={`value ${value === null ? 'null' : typeof value}`}>{text}</span>
}

/** The names of all attributes, or undefined unless every row is an object. */
export function attributeNames(rows: Json[]): string[] | undefined {
  const names = new Set<string>()
  for (const row of rows) {
    if (!isObject(row)) return undefined
    for (const name of Object.keys(row)) names.add(name)
  }
  return names.size > 0 ? [...names] : undefined
}

/** A column for each attribute of the rows, or one for rows that are not objects. */
export function valueColumns(rows: Json[], omitted: string[] = []): Column<Json>[] {
  const names = attributeNames(rows)?.filter((name) => !omitted.includes(name))
  if (!names) return [{ title: 'Value', cell: (row) => <Value value={row} /> }]
  const columns = names.slice(0, MAX_COLUMNS).map((name): Column<Json> => ({
    title: name,
    cell: (row) => <Value value={isObject(row) ? attributeOf(row, name) : undefined} />,
  }))
  const hidden = names.length - columns.length
  return hidden > 0 ? [...columns, { title: `${hidden} more`, cell: () => '…' }] : columns
}
