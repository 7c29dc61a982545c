import { arangoError, type ArangoError } from '../../values/errors.js'

const MAX_BUNDLE_ENTRIES = 60_000
const MAX_UNPACKED_BYTES = 1024 ** 3
/** A bundle is stored as one document. */
export const MAX_BUNDLE_BYTES = 256 * 1024 ** 2

export const badBundle = (reason: string, cause?: unknown): ArangoError =>
  arangoError('SERVICE_SOURCE_ERROR', `the service bundle is refused: ${reason}`, { cause, status: 400 })

export function checkUnpackedSize(entries: number, bytes: number): void {
  if (entries > MAX_BUNDLE_ENTRIES) throw badBundle(`it has more than ${MAX_BUNDLE_ENTRIES} entries`)
  if (bytes > MAX_UNPACKED_BYTES) throw badBundle(`it unpacks to more than ${MAX_UNPACKED_BYTES} bytes`)
}
