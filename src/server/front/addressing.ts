import type { IncomingHttpHeaders } from 'node:http'
import { threadOfId } from '../../backend/thread-ids.js'

// This only picks a worker. What the path means, and who may call it, is decided there.
const PATH_WITH_ID = /^(?:\/+_db\/+[^/?]+)?\/+_api\/+(?:cursor|transaction)\/+(\d+)/

/** The worker that holds the cursor or stream transaction that a request names. */
export function addressedThread(url: string, headers: IncomingHttpHeaders): number | undefined {
  const id = PATH_WITH_ID.exec(url)?.[1] ?? headers['x-arango-trx-id']
  return typeof id === 'string' ? threadOfId(id) : undefined
}
