import type { IndexRange } from '../../aql/data-source.js'
import { PRIMARY_INDEX, type ByteRange } from '../../store/store.js'
import { arangoError } from '../../values/errors.js'
import { encodeKey, keyAfterPrefix } from '../../values/index-key.js'
import type { Value } from '../../values/value.js'
import type { CollectionModel } from '../catalog/collection-model.js'
import { heapSizeOf } from './heap-size.js'

const FIRST_PAGE = 100
const MAX_PAGE = 1024
const MAX_PAGE_BYTES = 16 * 2 ** 20
const SAMPLE_SIZE = 4

export function indexNumber({ indexes }: CollectionModel, handle: string): number {
  const index = Number(handle)
  if (index === PRIMARY_INDEX || indexes.some(({ id }) => id === index)) return index
  throw arangoError('ARANGO_INDEX_NOT_FOUND', 'an index that the query uses has just been dropped')
}

/** Pages start small, for the query that stops early, and grow as far as the size of the last one's documents allows. */
export function pageSizes(expected = FIRST_PAGE): (last?: readonly Value[]) => number {
  let next = Math.max(1, Math.ceil(expected))
  return (last = []) => {
    const sample = last.slice(0, SAMPLE_SIZE)
    const affordable =
      sample.length > 0 ? Math.ceil((MAX_PAGE_BYTES * sample.length) / heapSizeOf(sample)) : MAX_PAGE
    const size = Math.min(next, MAX_PAGE, affordable)
    next = Math.max(size * 4, FIRST_PAGE)
    return size
  }
}

export function byteRange({ prefix, lower, upper }: IndexRange): ByteRange {
  const start = encodeKey(lower ? [...prefix, lower.value] : prefix)
  const end = upper ? encodeKey([...prefix, upper.value]) : lower ? encodeKey(prefix) : start
  return {
    start: lower?.inclusive === false ? keyAfterPrefix(start) : start,
    end: upper?.inclusive === false ? end : keyAfterPrefix(end),
  }
}
