import { createHash } from 'node:crypto'
import type { IndexEntry } from '../store.js'

/** A B-tree of PostgreSQL takes keys of up to about 2,700 bytes. */
const HEAD_BYTES = 2000

export const isLong = (entry: Buffer): boolean => entry.length > HEAD_BYTES

export const headOf = (entry: Buffer): Buffer => entry.subarray(0, HEAD_BYTES)

/**
 * A long entry is indexed by its head and a digest of the whole. That keeps equality, and the order of all
 * but the long entries that share a head.
 */
export const indexedForm = (entry: Buffer): Buffer =>
  isLong(entry) ? Buffer.concat([headOf(entry), createHash('sha256').update(entry).digest()]) : entry

export const wholeForm = (entry: Buffer): Buffer | null => (isLong(entry) ? entry : null)

export const nameOf = ({ index, bytes }: IndexEntry): string => `${index}:${bytes.toString('latin1')}`
