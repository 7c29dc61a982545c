import { setTimeout as delay } from 'node:timers/promises'
import type pg from 'pg'
import type { ChangeListener } from '../store.js'
import { connect } from './client.js'

const POLL_MS = 200
const SILENCE_MS = 10_000
const POLLS_BETWEEN_SWEEPS = 25

/** For each collection a text that differs after a commit to it, and under the empty name one for the schema. */
const SELECT_VERSIONS = `
  SELECT c.database, c.name, c.id || ':' || coalesce(sum(s.commits), 0)
  FROM reynard.collections c LEFT JOIN reynard.states s ON s.database = c.database AND s.collection = c.id
  GROUP BY c.database, c.id
  UNION ALL SELECT id, '', version::text FROM reynard.databases`

type Version = [database: string, name: string, version: string]

const byPlace = (versions: Version[]): Map<string, Version> =>
  new Map(versions.map((version) => [`${version[0]}/${version[1]}`, version]))

function report(before: Map<string, Version>, now: Map<string, Version>, listener: ChangeListener): void {
  for (const [place, [database, name]] of new Map([...before, ...now])) {
    if (before.get(place)?.[2] !== now.get(place)?.[2]) listener.onChange(Number(database), name)
  }
}

/** The connection does not keep its thread alive. */
async function connectUnreferenced(url: string): Promise<pg.Client> {
  const client = await connect(url, { query_timeout: SILENCE_MS })
  ;(client as pg.Client & { unref(): void }).unref()
  return client
}

/**
 * Tells of what any node has committed, until the signal ends it. It compares counters rather than listen for
 * notifications, which would make all commits take turns and be missed while the connection is down.
 */
export async function watchCommits(
  url: string,
  listener: ChangeListener,
  signal: AbortSignal,
): Promise<void> {
  let client: pg.Client | undefined
  let known = new Map<string, Version>()
  let isFailing = false
  let isSweeping = false
  const disconnect = (): void => {
    void client?.end()
    client = undefined
  }
  signal.addEventListener('abort', disconnect)
  for (let poll = 0; !signal.aborted; poll++) {
    try {
      client ??= await connectUnreferenced(url)
      if (signal.aborted) return disconnect()
      const query = client.query.bind(client)
      const versions = await query<Version>({ name: 'versions', text: SELECT_VERSIONS, rowMode: 'array' })
      const now = byPlace(versions.rows)
      report(known, now, listener)
      known = now
      if (isSweeping || poll % POLLS_BETWEEN_SWEEPS === 0) {
        isSweeping = (await query<{ sweep: boolean }>('SELECT reynard.sweep()')).rows[0]?.sweep === true
      }
      isFailing = false
    } catch (error) {
      if (!isFailing && !signal.aborted) listener.onError(error)
      isFailing = true
      disconnect()
    }
    await delay(POLL_MS, undefined, { ref: false })
  }
}
