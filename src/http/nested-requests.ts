import { randomUUID } from 'node:crypto'
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads'

/**
 * Marks a call that a blocked handler makes to its own server. Such a call goes first, so its value is
 * a secret that the threads of this process share.
 */
export const NESTED_REQUEST_HEADER = 'x-reynard-nested'

export const NESTED_REQUEST_SECRET =
  (getEnvironmentData(NESTED_REQUEST_HEADER) as string | undefined) ?? randomUUID()

setEnvironmentData(NESTED_REQUEST_HEADER, NESTED_REQUEST_SECRET)
