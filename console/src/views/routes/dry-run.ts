import { listCollections } from '../../api/collections.js'
import { path } from '../../api/http.js'
import type { Service } from '../../api/services.js'
import { bindNamesOf } from '../../editor/aql-text.js'
import { looseValue, parseJson, type Json } from '../../lib/json.js'
import type { Sample } from './endpoint.js'
import { collectionAt } from './routes-file.js'

/** As the service would see them: converted by their schemas, and with defaults filled in. */
function valuesIn(place: string, { values }: Sample): Json {
  const entries = values.flatMap(([{ in: own, name, schema = {} }, text]): [string, Json][] => {
    const value =
      text === '' ? schema.default : (schema.type ?? 'string') === 'string' ? text : looseValue(text)
    return own === place && value !== undefined
      ? [[place === 'header' ? name.toLowerCase() : name, value]]
      : []
  })
  return Object.fromEntries(entries)
}

/** The query string as it is sent, before any schema has seen it. */
const rawQueryOf = ({ values }: Sample): Json =>
  Object.fromEntries(
    values.flatMap(([{ in: place, name }, text]) => (place === 'query' && text !== '' ? [[name, text]] : [])),
  )

function bindValueOf(name: string, mount: string, sample: Sample): Json {
  if (name.startsWith('@')) return collectionAt(mount, name.slice(1))
  if (name === 'body') return sample.body.trim() === '' ? null : parseJson(sample.body, 'The body')
  if (name === 'parameters') return rawQueryOf(sample)
  if (name === 'headers') return valuesIn('header', sample)
  if (name === 'path' || name === 'query') return valuesIn(name, sample)
  throw new Error(`Nothing binds @${name}. A route’s query reads @path, @query, @headers and @body.`)
}

/** Runs a route's query in a transaction that is then aborted, so that what it writes does not last. */
export async function dryRun({ db, mount }: Service, query: string, sample: Sample): Promise<Json[]> {
  const bindVars = Object.fromEntries(
    bindNamesOf(query).map((name) => [name, bindValueOf(name, mount, sample)]),
  )
  const write = (await listCollections(db))
    .map(({ name }) => name)
    .filter((name) => query.includes(name) || Object.values(bindVars).includes(name))
  const { result } = await db.call<{ result: { id: string } }>('POST', '/_api/transaction/begin', {
    body: { collections: { write } },
  })
  try {
    return await db.rows(query, bindVars, { 'x-arango-trx-id': result.id })
  } finally {
    await db.call('DELETE', path`/_api/transaction/${result.id}`)
  }
}
