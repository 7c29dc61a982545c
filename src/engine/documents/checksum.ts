import { createHash } from 'node:crypto'
import { encodeKey } from '../../values/index-key.js'
import type { Document, Value } from '../../values/value.js'

export interface ChecksumOptions {
  withRevisions?: boolean | undefined
  withData?: boolean | undefined
}

/** A 64-bit number that depends neither on the order of the documents nor on that of their attributes. */
export function checksumOf(
  documents: Iterable<string>,
  { withRevisions, withData }: ChecksumOptions,
): string {
  let checksum = 0n
  for (const json of documents) {
    const { _key, _id, _rev, _from = null, _to = null, ...data } = JSON.parse(json) as Document
    const parts: Value[] = [_key, _from, _to, withRevisions ? _rev : null, withData ? data : null]
    checksum ^= createHash('sha1').update(encodeKey(parts)).digest().readBigUInt64BE()
  }
  return String(checksum)
}
