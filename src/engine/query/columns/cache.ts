import type { Path, PositionReader } from '../../../store/store.js'
import { ColumnTable, type Column } from './table.js'

const nameOf = (path: Path): string =>
  path.length === 1 && !path[0]?.startsWith('[') ? path[0]! : JSON.stringify(path)

/** The columns that one thread keeps in memory, for all databases. The one used longest ago leaves first. */
export class ColumnCache {
  readonly #tables = new Map<string, ColumnTable>()
  #bytes = 0
  #uses = 0

  constructor(private readonly limit: number) {}

  get hasRoom(): boolean {
    return this.#bytes < this.limit
  }

  /** The table as of a snapshot, or undefined if it has moved past that. `key` names the collection among all databases. */
  tableAt(
    key: string,
    collection: number,
    reader: PositionReader,
    changeCount: number,
  ): ColumnTable | undefined {
    let table = this.#tables.get(key)
    if (!table)
      this.#tables.set(
        key,
        (table = new ColumnTable(collection, changeCount, (bytes) => (this.#bytes += bytes))),
      )
    if (table.changeCount < changeCount) table.catchUp(reader, changeCount)
    return table.changeCount === changeCount ? table : undefined
  }

  use(table: ColumnTable, paths: readonly Path[]): Column[] {
    const use = ++this.#uses
    const known = table.columns.size
    const columns = paths.map((path) => {
      const column = table.column(nameOf(path), path)
      column.lastUse = use
      return column
    })
    if (table.columns.size > known) this.makeRoom()
    return columns
  }

  /** Evicts all but the columns of the latest `use` if need be, so that a scan that does not fit keeps its start. */
  makeRoom(): boolean {
    if (this.hasRoom) return true
    const entries = [...this.#tables].flatMap(([key, table]) =>
      [...table.columns].map(([name, { lastUse }]) => ({ key, table, name, lastUse })),
    )
    for (const { key, table, name, lastUse } of entries.sort((a, b) => a.lastUse - b.lastUse)) {
      if (this.hasRoom || lastUse === this.#uses) break
      table.evict(name)
      if (table.columns.size === 0) this.#tables.delete(key)
    }
    return this.hasRoom
  }
}
