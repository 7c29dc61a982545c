import { decodeRevision } from '../values/revision.js'

/** By the clocks of the servers that wrote them. */
export function isLaterRevision(revision: unknown, other: unknown): boolean {
  const [a, b] = [revision, other].map((text) =>
    typeof text === 'string' ? decodeRevision(text) : undefined,
  )
  return a !== undefined && b !== undefined && (a.milliseconds - b.milliseconds || a.counter - b.counter) > 0
}
