import { SYSTEM_DATABASE } from '../backend/backend.js'
import { USERS } from '../backend/system-collections.js'
import { isError } from '../values/errors.js'
import { parseExactJson, stringifyJson } from '../values/json.js'
import { isObject } from '../values/value.js'
import { changeOfRecord } from './dump/records.js'
import type { Reporter } from './reporter.js'
import { isRefusal, type Site } from './site.js'

const BATCH_TTL_SECONDS = 300

/** ArangoDB shows `_users` to no account, except through its replication API. */
async function readFromArangodb(site: Site): Promise<string[]> {
  const batch = await site.call(SYSTEM_DATABASE, 'POST', '/_api/replication/batch', {
    body: { ttl: BATCH_TTL_SECONDS },
  })
  const batchId = (JSON.parse(batch) as { id: string }).id
  const accounts = new Map<unknown, string>()
  try {
    for (let known = -1; known < accounts.size;) {
      known = accounts.size
      const lines = await site.call(SYSTEM_DATABASE, 'GET', '/_api/replication/dump', {
        query: { collection: USERS, batchId },
      })
      for (const record of lines.split('\n').filter(Boolean).map(parseExactJson)) {
        const change = isObject(record) ? changeOfRecord(record) : {}
        if ('document' in change && isObject(change.document))
          accounts.set(change.document._key, stringifyJson(change.document))
      }
    }
  } finally {
    await site.call(SYSTEM_DATABASE, 'DELETE', `/_api/replication/batch/${encodeURIComponent(batchId)}`)
  }
  return [...accounts.values()]
}

async function read(site: Site): Promise<string[]> {
  try {
    const accounts = JSON.parse(await site.call(SYSTEM_DATABASE, 'GET', '/_api/transfer/users')) as unknown[]
    return accounts.map(stringifyJson)
  } catch (error) {
    if (isError(error, 'HTTP_NOT_FOUND')) return readFromArangodb(site)
    throw error
  }
}

/** The documents of `_users` as JSON text, with their password hashes. Undefined if the server keeps them back. */
export async function readAccounts(site: Site, reporter: Reporter): Promise<string[] | undefined> {
  try {
    return await read(site)
  } catch (error) {
    if (!isRefusal(error)) throw error
    reporter.note(
      `the users are left out, because the server does not give them (${error.message}). An administrator can bring them with arangodump --include-system-collections true --collection _users, and reynard restore`,
    )
    return undefined
  }
}
