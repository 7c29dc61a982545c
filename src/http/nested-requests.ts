import { randomUUID } from 'node:crypto'
import { getEnvironmentData, setEnvironmentData, threadId } from 'node:worker_threads'

/** Marks a call that a blocked handler makes to its own server. */
export const NESTED_REQUEST_HEADER = 'x-reynard-nested'

// Such a call goes first, so the mark holds a secret that the threads of this process share.
const SECRET = (getEnvironmentData(NESTED_REQUEST_HEADER) as string | undefined) ?? randomUUID()
setEnvironmentData(NESTED_REQUEST_HEADER, SECRET)

export const NESTED_REQUEST_MARK = SECRET + String(threadId)

/** Node's id of the thread that waits for the request, if its mark is genuine. */
export const callerOf = (mark: unknown): number | undefined =>
  typeof mark === 'string' && mark.startsWith(SECRET) ? Number(mark.slice(SECRET.length)) : undefined
