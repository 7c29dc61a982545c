import { arangoError } from '../../values/errors.js'
import { decodeRevision } from '../../values/revision.js'
import { type Document, isObject, type Value, type ValueObject } from '../../values/value.js'
import { ARANGODB_VERSION } from '../../values/version.js'
import type { DataSource, ReadOptions } from '../data-source.js'
import { type CallContext, defineFunctions, fn, invalidArgument, READS_DATA, type Warning } from './define.js'
import { any, collection, labelled, object, optional, string } from './params.js'

const IDS_PER_READ = 1000

/** An id is a document id, or with `within` also a key. A collection that does not exist has no documents. */
export function loadDocuments(
  source: DataSource,
  ids: readonly Value[],
  within: string | undefined,
  options?: ReadOptions,
): Document[] {
  const wanted = new Map<string, { keys: string[]; positions: number[] }>()
  ids.forEach((id, position) => {
    if (typeof id !== 'string') return
    const slash = id.indexOf('/')
    const name = slash < 0 ? within : id.slice(0, slash)
    if (name === undefined || name !== (within ?? name)) return
    const group = wanted.get(name) ?? { keys: [], positions: [] }
    wanted.set(name, group)
    group.keys.push(id.slice(slash + 1))
    group.positions.push(position)
  })
  const found: (Document | undefined)[] = []
  for (const [name, { keys, positions }] of wanted) {
    const documents = source.collection(name) ? source.open(name).get(keys, options) : []
    positions.forEach((position, at) => (found[position] = documents[at]))
  }
  return found.filter((document) => document !== undefined)
}

function documents(first: Value, second: Value | undefined, context: CallContext): Value | Warning {
  if (second !== undefined && typeof first !== 'string') return invalidArgument('expected a collection name')
  const [within, ids] = second === undefined ? [undefined, first] : [first as string, second]
  if (!Array.isArray(ids)) return loadDocuments(context.source, [ids], within)[0] ?? null
  const found: Document[] = []
  for (let start = 0; start < ids.length; start += IDS_PER_READ) {
    context.checkpoint()
    found.push(...loadDocuments(context.source, ids.slice(start, start + IDS_PER_READ), within))
  }
  return found
}

function decodeRev(revision: string): Value | Warning {
  const parts = decodeRevision(revision)
  if (!parts) return invalidArgument('expected a revision id')
  return { date: new Date(parts.milliseconds).toISOString(), count: parts.counter }
}

function validate(document: ValueObject, schema: Value, { source }: CallContext): Value {
  if (schema !== null && !isObject(schema)) {
    throw arangoError(
      'BAD_PARAMETER',
      'the second argument of SCHEMA_VALIDATE() must be a schema object or null',
    )
  }
  const complaint = schema && Object.keys(schema).length > 0 ? source.validate(schema, document) : undefined
  return complaint === undefined ? { valid: true } : { valid: false, errorMessage: complaint }
}

export const databaseFunctions = defineFunctions({
  CHECK_DOCUMENT: fn([any], (value) => isObject(value)),
  COLLECTION_COUNT: fn([collection], (name, { source }) => source.open(name).count(), READS_DATA),
  COLLECTIONS: fn(
    [],
    ({ source }) => source.collectionNames().map(({ id, name }) => ({ _id: id, name })),
    READS_DATA,
  ),
  CURRENT_DATABASE: fn([], ({ source }) => source.databaseName, READS_DATA),
  CURRENT_USER: fn([], ({ source }) => source.user ?? null, READS_DATA),
  DECODE_REV: fn([labelled('revision', string)], decodeRev),
  DOCUMENT: fn(
    [{ ...any, label: 'collectionOrId', isCollection: true }, optional(labelled('id', any))],
    documents,
    READS_DATA,
  ),
  SCHEMA_GET: fn([collection], (name, { source }) => source.schemaOf(name), READS_DATA),
  SCHEMA_VALIDATE: fn([object, labelled('schema', any)], validate, READS_DATA),
  SHARD_ID: fn(
    [collection, labelled('shardKeys', object)],
    (name, _shardKeys, { source }) => {
      source.open(name)
      return name
    },
    READS_DATA,
  ),
  VERSION: fn([], () => ARANGODB_VERSION),
})
