import type {
  ColumnAccess,
  ColumnPage,
  EntryPage,
  IndexRange,
  Path,
  ReadOptions,
} from '../../aql/data-source.js'
import type { Entries, EntryPlace } from '../../store/store.js'
import type { Document } from '../../values/value.js'
import type { EdgeSide } from '../catalog/records.js'
import { scanColumns } from './columns/scan.js'
import type { PositionSource } from './position-source.js'
import { byteRange, indexNumber, pageSizes } from './ranges.js'
import { RowReader } from './rows/reader.js'

/** The reads that only a store with positions can offer. */
export class StoredColumnAccess implements ColumnAccess {
  readonly rows: RowReader

  constructor(private readonly source: PositionSource) {
    this.rows = new RowReader(source)
  }

  scan(paths: readonly Path[], { expected }: ReadOptions): () => ColumnPage | undefined {
    return scanColumns(this.source, paths, expected)
  }

  scanEntries(
    handle: string,
    ranges: readonly IndexRange[],
    options: ReadOptions,
  ): () => EntryPage | undefined {
    const { store, collection } = this.source
    const index = indexNumber(collection, handle)
    const nextLimit = pageSizes(options.expected)
    const reverse = options.reverse ?? false
    let current = 0
    let after: EntryPlace | undefined
    return () => {
      let page: Entries | undefined
      for (let limit = nextLimit(); current < ranges.length && limit > 0;) {
        const found = store.entriesIn(collection.id, index, byteRange(ranges[current]!), {
          limit,
          reverse,
          after,
        })
        page?.positions.push(...found.positions)
        page?.carried.push(...found.carried)
        if (found.positions.length > 0) page ??= found
        limit -= found.positions.length
        after = found.last
        if (!after) current++
      }
      return page
    }
  }

  edgeEntries(side: EdgeSide, vertexIds: readonly string[]): EntryPage[] {
    return this.rows.edgeEntries(side, vertexIds)
  }

  documentsAt(positions: readonly number[], attributes?: readonly string[]): Document[] {
    return this.rows.at(positions, attributes)
  }
}
