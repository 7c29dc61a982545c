import { compareValues } from '#dist/values/compare.js'

export const NO_RULES = { optimizer: { rules: ['-all'] } }

export const rowsOf = (db, query, bindVars, options) =>
  db.queries.run({ query, bindVars, options }).take(Infinity)

/** The rows, with `stats`, `warnings` and whatever else the cursor's `extra` has. */
export function outcomeOf(db, query, bindVars, options) {
  const cursor = db.queries.run({ query, bindVars, options })
  return { rows: cursor.take(Infinity), ...cursor.extra() }
}

/** Creates a collection. `type` 3 makes it hold edges. */
export function fill(db, name, documents, { indexes = [], type } = {}) {
  const collection = db.createCollection(name, type ? { type } : {})
  for (const index of indexes) collection.ensureIndex({ type: 'persistent', ...index })
  for (const outcome of collection.insert(documents)) if (outcome instanceof Error) throw outcome
  return collection
}

const withoutRevisions = (rows) =>
  JSON.parse(JSON.stringify(rows, (name, value) => (name === '_rev' ? undefined : value)))

/** Whether the rows are equal in AQL's sense, apart from revisions. */
export function sameRows(actual, expected, ordered) {
  const [a, b] = [actual, expected].map((rows) =>
    ordered ? withoutRevisions(rows) : withoutRevisions(rows).sort(compareValues),
  )
  return a.length === b.length && compareValues(a, b) === 0
}
