import type { Columns } from '../../../store/store.js'
import type { Value } from '../../../values/value.js'
import { CHUNK_SIZE, chunkOf, slotOf, type Column, type ColumnTable } from './table.js'

/** The columns that one read asks for, in a table that matches its snapshot. */
export interface Held {
  readonly table: ColumnTable
  readonly columns: readonly Column[]
}

/** Returns false unless all columns of the document are in memory. */
export function copyRow({ table, columns }: Held, position: number, target: Value[][], row: number): boolean {
  const chunk = chunkOf(position)
  const positions = table.positionsOf(chunk)
  if (!positions) return false
  // A full chunk needs no search, which saves a visit to memory that is unlikely to be in the processor's cache.
  const slot = positions.length === CHUNK_SIZE ? position % CHUNK_SIZE : slotOf(positions, position)
  for (let number = 0; number < columns.length; number++) {
    const values = columns[number]!.chunks.get(chunk)
    if (!values) return false
    target[number]![row] = values[slot] as Value
  }
  return true
}

/** Undefined unless all columns of the chunk are in memory. */
export function chunkIn({ table, columns }: Held, chunk: number): Columns | undefined {
  const positions = table.positionsOf(chunk)
  if (!positions) return undefined
  const values: (readonly Value[])[] = []
  for (const column of columns) {
    const found = column.chunks.get(chunk)
    if (!found) return undefined
    values.push(found)
  }
  return { positions, columns: values }
}
