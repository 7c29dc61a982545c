import { setTimeout as delay } from 'node:timers/promises'
import type { ChangeListener } from '../store.js'
import { Link } from './link.js'

const POLL_MS = 200
const POLLS_BETWEEN_SWEEPS = 25

/** For each collection a text that differs after a commit to it, and under the empty name one for the schema. */
const SELECT_VERSIONS = `
  SELECT c.database, c.name, c.id || ':' || coalesce(sum(s.commits), 0)
  FROM reynard.collections c LEFT JOIN reynard.states s ON s.database = c.database AND s.collection = c.id
  GROUP BY c.database, c.id
  UNION ALL SELECT id, '', version::text FROM reynard.databases`

type Version = [database: number, name: string, version: string]

const byPlace = (versions: Version[]): Map<string, Version> =>
  new Map(versions.map((version) => [`${version[0]}/${version[1]}`, version]))

function report(before: Map<string, Version>, now: Map<string, Version>, listener: ChangeListener): void {
  for (const [place, [database, name]] of new Map([...before, ...now])) {
    if (before.get(place)?.[2] !== now.get(place)?.[2]) listener.onChange(database, name)
  }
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
  let link: Link | undefined
  let known = new Map<string, Version>()
  let isFailing = false
  let isSweeping = false
  signal.addEventListener('abort', () => link?.close())
  for (let poll = 0; !signal.aborted; poll++) {
    try {
      if (!link || link.isBroken) {
        link = await Link.open(url)
        link.unref()
      }
      if (signal.aborted) return link.close()
      const [versions] = await link.run([{ text: SELECT_VERSIONS, values: [] }])
      const now = byPlace(versions as Version[])
      report(known, now, listener)
      known = now
      if (isSweeping || poll % POLLS_BETWEEN_SWEEPS === 0) {
        isSweeping = (await link.run([{ text: 'SELECT reynard.sweep()' }]))[0]?.[0]?.[0] === true
      }
      isFailing = false
    } catch (error) {
      if (!isFailing && !signal.aborted) listener.onError(error)
      isFailing = true
    }
    await delay(POLL_MS, undefined, { ref: false })
  }
}
