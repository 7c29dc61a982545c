import type { Collection } from './collection.js'
import type { Database } from './database.js'
import { isError } from '../values/errors.js'
import type { ValueObject } from '../values/value.js'

/** A collection without its documents, as a dump's `.structure.json` holds it. */
export interface Structure {
  indexes: ValueObject[]
  parameters: ValueObject
}

/** The properties that say how a collection behaves, as opposed to where and when it was made. */
const PROPERTIES = [
  'name',
  'type',
  'isSystem',
  'waitForSync',
  'keyOptions',
  'schema',
  'computedValues',
  'cacheEnabled',
  'changeFeed',
  'changeFeedRetention',
  'numberOfShards',
  'shardKeys',
  'replicationFactor',
  'writeConcern',
]

const portable = (properties: ValueObject): ValueObject =>
  Object.fromEntries(
    PROPERTIES.flatMap((name) => (properties[name] === undefined ? [] : [[name, properties[name]]])),
  )

/** The indexes that do not come with the collection, as definitions that 3.12 takes. */
export const portableIndexes = (indexes: readonly ValueObject[]): ValueObject[] =>
  indexes
    .filter(({ type }) => type !== 'primary' && type !== 'edge')
    .map(({ id, objectId, selectivityEstimate, figures, isNewlyCreated, ...definition }) =>
      definition.type === 'geo1' || definition.type === 'geo2' ? { ...definition, type: 'geo' } : definition,
    )

export function structureOf(collection: Collection): Structure {
  const { name, type, isSystem } = collection.info()
  return {
    indexes: portableIndexes(collection.indexes()),
    parameters: portable({ ...collection.properties(), name, type, isSystem }),
  }
}

/** An empty collection with these properties, in place of any of that name. Its indexes come after its data. */
export function recreate(database: Database, name: string, { parameters }: Structure): Collection {
  const { name: _, ...properties } = portable({ ...parameters, isSystem: name.startsWith('_') })
  const existing = database.findCollection(name)
  try {
    existing?.drop({ isSystem: true })
  } catch (error) {
    if (!existing || !isError(error, 'GRAPH_MUST_NOT_DROP_COLLECTION')) throw error
    existing.truncate()
    for (const index of portableIndexes(existing.indexes())) existing.dropIndex(index.name as string)
    existing.changeProperties({ schema: null, computedValues: null, ...properties })
    return existing
  }
  return database.createCollection(name, properties)
}
