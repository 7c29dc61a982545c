import type { StateChange } from './collection-notes.js'
import type { Bind } from './protocol.js'

export const OF_COLLECTION = 'database = $1 AND collection = $2'

export const SELECT_STATE = `SELECT coalesce(sum(count), 0), coalesce(max(last_key), 0),
    coalesce((array_agg(revision ORDER BY revised_at DESC NULLS LAST))[1], '0')
  FROM reynard.states WHERE ${OF_COLLECTION}`

/** Adds the change to this connection's row, once for each row of `source`. $1 and $2 name the collection. */
export function stateUpdate({ count, lastKey, revision }: StateChange, bind: Bind, source = ''): string {
  return `INSERT INTO reynard.states AS s
    SELECT $1::bigint, $2::bigint, current_setting('reynard.slot')::int, 1, ${bind(count)}, ${bind(lastKey)},
      ${revision === undefined ? 'NULL, NULL' : `${bind(revision)}, clock_timestamp()`} ${source}
    ON CONFLICT (database, collection, slot) DO UPDATE SET commits = s.commits + 1, count = s.count + excluded.count,
      last_key = greatest(s.last_key, excluded.last_key), revision = coalesce(excluded.revision, s.revision),
      revised_at = coalesce(excluded.revised_at, s.revised_at)`
}
