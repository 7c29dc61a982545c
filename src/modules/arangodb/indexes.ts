import type { Collection, IndexInfo } from '../../backend/collection.js'
import { arangoError, isError } from '../../values/errors.js'
import { isObject } from '../../values/value.js'
import { expectObject, optionsOf } from '../arguments.js'

export type EnsuredIndex = IndexInfo & { isNewlyCreated: boolean }

/** Takes an index's id, number or name, or an object with one of them. */
export function parseIndexHandle(value: unknown): { collection: string | undefined; index: string } {
  const handle = isObject(value) ? (value.id ?? value.name) : value
  if ((typeof handle !== 'string' && typeof handle !== 'number') || handle === '') {
    throw arangoError('ARANGO_INDEX_HANDLE_BAD')
  }
  const text = String(handle)
  const slash = text.indexOf('/')
  return { collection: slash < 0 ? undefined : text.slice(0, slash), index: text.slice(slash + 1) }
}

function indexNameIn(collection: Collection, value: unknown): string {
  const handle = parseIndexHandle(value)
  if (handle.collection !== undefined && handle.collection !== collection.info().name) {
    throw arangoError(
      'ARANGO_CROSS_COLLECTION_REQUEST',
      `the index belongs to collection '${handle.collection}'`,
    )
  }
  return handle.index
}

export function findIndex(collection: Collection, value: unknown): IndexInfo {
  const wanted = indexNameIn(collection, value)
  const found = collection.indexes().find(({ id, name }) => name === wanted || id.endsWith(`/${wanted}`))
  if (!found) throw arangoError('ARANGO_INDEX_NOT_FOUND')
  return found
}

/** False when there is no such index, and for the primary and edge indexes, which always stay. */
export function dropIndex(collection: Collection, value: unknown): boolean {
  try {
    const { type, name } = findIndex(collection, value)
    if (type === 'primary' || type === 'edge') return false
    collection.dropIndex(name)
    return true
  } catch (error) {
    if (isError(error, 'ARANGO_INDEX_NOT_FOUND')) return false
    throw error
  }
}

export function ensureIndex(collection: Collection, description: unknown): EnsuredIndex {
  const { index, isNewlyCreated } = collection.ensureIndex(expectObject(description, 'the index description'))
  return { ...index, isNewlyCreated }
}

/** The old `ensure…` methods take attribute names, and options in an object among them. */
export function describeFieldIndex(type: string, args: readonly unknown[], fixed: object = {}): object {
  const fields = args.flat().filter((argument) => typeof argument === 'string')
  return { ...optionsOf(args.find((argument) => isObject(argument))), type, fields, ...fixed }
}

/** Takes `location, geoJson` or `latitude, longitude`. */
export function describeGeoIndex(first: unknown, second: unknown): object {
  if (typeof second === 'string') return { type: 'geo', fields: [first, second] }
  return { type: 'geo', fields: [first], geoJson: second === true }
}
