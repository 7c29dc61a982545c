import { STATUS_LOADED } from '../../backend/collection.js'
import { arangoError } from '../../values/errors.js'
import { getAttribute, type Value, type ValueObject } from '../../values/value.js'
import { readComputedValues } from '../documents/computed-values.js'
import { readKeyOptions } from '../documents/keys.js'
import { readDocumentSchema } from '../documents/validation.js'
import type { CollectionState } from '../../store/store.js'
import type { CollectionModel } from './collection-model.js'
import type { CollectionProperties } from './records.js'

type Reader = (value: Value, name: string) => Value

const expecting =
  (expected: string, fits: (value: Value) => boolean): Reader =>
  (value, name) => {
    if (fits(value)) return value
    throw arangoError('BAD_PARAMETER', `the collection property '${name}' must be ${expected}`)
  }

const isCount = (value: Value): boolean =>
  typeof value === 'number' && Number.isSafeInteger(value) && value > 0
const isText = (value: Value): boolean => typeof value === 'string'

const flag = expecting('true or false', (value) => typeof value === 'boolean')
const count = expecting('a whole number above 0', isCount)
const text = expecting('a string', isText)

const CHANGEABLE: Record<string, Reader> = {
  waitForSync: flag,
  cacheEnabled: flag,
  schema: readDocumentSchema,
  computedValues: readComputedValues,
  changeFeed: flag,
  changeFeedRetention: count,
  writeConcern: expecting('a whole number', (value) => value === 0 || isCount(value)),
  replicationFactor: expecting(
    "a whole number or 'satellite'",
    (value) => value === 0 || value === 'satellite' || isCount(value),
  ),
}

const FIXED: Record<string, Reader> = {
  keyOptions: readKeyOptions,
  numberOfShards: count,
  shardKeys: expecting('an array of attribute names', (value) => Array.isArray(value) && value.every(isText)),
  shardingStrategy: text,
  distributeShardsLike: text,
}

const REMOVABLE = ['schema', 'computedValues']

function read(readers: Record<string, Reader>, given: ValueObject): ValueObject {
  const properties: ValueObject = {}
  for (const [name, reader] of Object.entries(readers)) {
    const value = getAttribute(given, name)
    if (value !== null) properties[name] = reader(value, name)
    else if (REMOVABLE.includes(name) && Object.hasOwn(given, name)) properties[name] = null
  }
  return properties
}

/** Attributes that are no properties are ignored, as in ArangoDB. */
export const newProperties = (given: ValueObject): CollectionProperties => ({
  waitForSync: false,
  cacheEnabled: false,
  writeConcern: 1,
  keyOptions: readKeyOptions({}),
  schema: null,
  computedValues: null,
  ...read({ ...CHANGEABLE, ...FIXED }, given),
})

export const readPropertyChanges = (given: ValueObject): ValueObject => read(CHANGEABLE, given)

export function describeProperties(collection: CollectionModel, { lastKey }: CollectionState): ValueObject {
  const properties = structuredClone(collection.properties)
  if (properties.keyOptions.type !== 'uuid') properties.keyOptions.lastValue = lastKey
  return {
    ...collection.info(),
    status: STATUS_LOADED,
    statusString: 'loaded',
    ...properties,
    objectId: String(collection.id),
    syncByRevision: true,
    usesRevisionsAsDocumentIds: true,
    supportsRBAC: true,
    isSmartChild: false,
    internalValidatorType: 0,
  }
}
