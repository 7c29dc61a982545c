import { Heap } from '../../values/heap.js'
import type { Document } from '../../values/value.js'
import { distanceBetween, EARTH_RADIUS, type Position } from '../geo/sphere.js'
import { documentAt } from '../runtime/columns.js'
import {
  type Cell,
  endKey,
  greatestDistance,
  isSmallest,
  keyCount,
  keyOf,
  leastDistance,
  quarters,
  WHOLE_EARTH,
} from './geo-cells.js'
import { type Extent, extentOfCarried, extentReader, holdsGeoJson, SIZE_CLASSES } from './geo-entries.js'
import type { IndexReader } from './reader.js'

/** In metres. It covers the rounding of a distance, which is worst between opposite points. */
const SLACK = 1
const SMALLEST_PAGE = 24
const LARGEST_PAGE = 512
/** How many points tell how dense they lie around the origin, and about how many the first cells to be read hold. */
const SAMPLE_SIZE = 8
/** The sample may mislead, and cells that nobody reads are never found to be empty. */
const MAX_QUARTERED_UNREAD = 48

/** The positions from `min` to `max` metres away from `centre`. */
export interface Zone {
  readonly centre: Position
  readonly min?: number
  readonly max?: number
  /** Whether it is enough that any part of a shape is in the zone, instead of its centroid. */
  readonly anyPart?: boolean
}

export interface GeoQuery {
  readonly origin: Position
  readonly furthestFirst?: boolean
  readonly zones: readonly Zone[]
}

export interface Located {
  readonly document: Document
  readonly position: Position
  /** From the origin, in metres. */
  readonly distance: number
}

/** A document that is read only when its turn comes. */
interface Entry {
  readonly extent: Extent
  readonly at: number | Document
}

/** The entries of one size class in a cell, of which those below `fromKey` have been read. */
interface Unread {
  readonly sizeClass: number
  readonly cell: Cell
  readonly fromKey: number
}

/** Gives the entries page by page. Documents are read only from a source that has no other way. */
function entryPages(
  { access, index }: IndexReader,
  { sizeClass, cell, fromKey }: Unread,
  expected: number,
): () => Entry[] | undefined {
  const lower = { value: Math.max(fromKey, cell.firstKey), inclusive: true }
  const ranges = [{ prefix: [sizeClass], lower, upper: { value: endKey(cell), inclusive: false } }]
  if (access.columns) {
    const nextEntries = access.columns.scanEntries(index.handle, ranges, { expected })
    return () => {
      const page = nextEntries()
      return page?.positions.map((at, row) => ({ extent: extentOfCarried(page.carried[row]!), at }))
    }
  }
  const extentOf = extentReader(index.settings)
  const nextDocuments = access.scanIndex(index.handle, ranges, { expected })
  return () => nextDocuments()?.map((at) => ({ extent: extentOf(at)!, at }))
}

/** Over how many keys a sample of the points next to the position is spread. */
function spreadAround(reader: IndexReader, position: Position): number {
  const fromKey = keyOf(position)
  const sample = entryPages(reader, { sizeClass: 0, cell: WHOLE_EARTH, fromKey }, SAMPLE_SIZE)()
  const last = sample?.[SAMPLE_SIZE - 1]
  return last ? keyOf(last.extent.centroid) - fromKey + 1 : Infinity
}

/**
 * Gives the documents in order of distance: all that are in every zone, and a few that narrowly miss.
 * It reads the most promising cell next, and quarters a cell that has more than a page of documents.
 * To quarter a cell unread is always right, and saves reading those that are likely to be crowded.
 */
export function* scanGeo(
  reader: IndexReader,
  { origin, furthestFirst = false, zones }: GeoQuery,
): Generator<Located> {
  const { access, index, context, attributes } = reader
  const queue = new Heap<Entry | Unread>()
  const direction = furthestFirst ? -1 : 1
  const spread = furthestFirst ? Infinity : spreadAround(reader, origin)
  let quarteredUnread = 0

  function enqueue(unread: Unread): void {
    const { sizeClass, cell, fromKey } = unread
    if (fromKey >= endKey(cell) || !zones.every((zone) => mayHoldSome(cell, zone, SIZE_CLASSES[sizeClass]!)))
      return
    queue.push(
      unread,
      (furthestFirst ? -greatestDistance(origin, cell) : leastDistance(origin, cell)) - SLACK,
    )
  }

  function quarter({ sizeClass, cell }: Unread, fromKey: number): void {
    for (const part of quarters(cell)) enqueue({ sizeClass, cell: part, fromKey })
  }

  function read(unread: Unread, pageSize: number): void {
    context.checkpoint()
    const nextPage = entryPages(reader, unread, pageSize)
    for (let page = nextPage(); page; page = nextPage()) {
      context.countScanned('index', page.length)
      const isCrowded = page.length >= pageSize && !isSmallest(unread.cell)
      // More documents may share the last key, so that key is read again.
      const restKey = isCrowded ? keyOf(page.at(-1)!.extent.centroid) : Infinity
      while (isCrowded && page.length > 0 && keyOf(page.at(-1)!.extent.centroid) === restKey) page.pop()
      for (const entry of page) {
        if (zones.every((zone) => mayLieIn(entry.extent, zone)))
          queue.push(entry, direction * distanceBetween(origin, entry.extent.centroid))
      }
      if (isCrowded) return quarter(unread, restKey)
    }
  }

  const sizeClasses = holdsGeoJson(index.settings) ? SIZE_CLASSES.keys() : [0]
  for (const sizeClass of sizeClasses) enqueue({ sizeClass, cell: WHOLE_EARTH, fromKey: 0 })
  let given = 0
  for (let next = queue.pop(); next; next = queue.pop()) {
    if ('extent' in next) {
      given++
      const position = next.extent.centroid
      yield {
        document: documentAt(access, next.at, attributes),
        position,
        distance: distanceBetween(origin, position),
      }
    } else if (
      next.sizeClass === 0 &&
      keyCount(next.cell) > 2 * spread &&
      quarteredUnread++ < MAX_QUARTERED_UNREAD
    ) {
      quarter(next, next.fromKey)
    } else {
      read(next, Math.min(LARGEST_PAGE, SMALLEST_PAGE + (given >> 3)))
    }
  }
}

/** Whether a shape of that reach may be in the zone, if its centroid is from `least` to `greatest` metres from the centre. */
function mayMeet(
  { min = 0, max = Infinity, anyPart }: Zone,
  least: number,
  greatest: number,
  reach: number,
): boolean {
  const margin = SLACK + (anyPart ? reach * EARTH_RADIUS : 0)
  return least - margin <= max && greatest + margin >= min
}

const mayHoldSome = (cell: Cell, zone: Zone, reach: number): boolean =>
  mayMeet(zone, leastDistance(zone.centre, cell), zone.min ? greatestDistance(zone.centre, cell) : 0, reach)

function mayLieIn({ centroid, reach }: Extent, zone: Zone): boolean {
  const distance = distanceBetween(zone.centre, centroid)
  return mayMeet(zone, distance, distance, reach)
}
