import { isObject } from '../../values/value.js'
import type { Attributes } from '../input/entry.js'

const DOCUMENT = 2300
const EDGE = 2301
const REMOVAL = 2302

/**
 * Reads one line of a data file. Until 3.8 each had an envelope, `{ type, key, rev, data }`, and the
 * oldest dumps are logs, in which a later line replaces or removes the document of an earlier one.
 */
export function changeOfRecord(
  record: Attributes,
): { document: Attributes } | { removal: string } | { fault: string } {
  if (typeof record._key === 'string') return { document: record }
  const { type, key, rev, data } = record
  const document: Attributes = isObject(data) ? data : {}
  const _key = document._key ?? key
  if (typeof _key !== 'string') return { fault: 'the document has no _key' }
  if (type === REMOVAL) return { removal: _key }
  if (type === DOCUMENT || type === EDGE) return { document: { _key, _rev: rev, ...document } }
  return { fault: 'the line is neither a document nor an envelope of a known type' }
}
