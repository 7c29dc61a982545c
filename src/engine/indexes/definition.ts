import { equalValues } from '../../values/compare.js'
import { arangoError, notImplemented } from '../../values/errors.js'
import { isIndexName } from '../../values/names.js'
import { getAttribute, type Value, type ValueObject } from '../../values/value.js'
import type { IndexRecord } from '../catalog/records.js'
import type { IndexKind, IndexSettings } from './index-kind.js'
import { INDEX_KINDS } from './kinds.js'

export interface IndexDefinition {
  readonly name: string | undefined
  readonly settings: IndexSettings
}

/** The names of the indexes that come with a collection, which are also their types. */
const BUILT_IN: readonly Value[] = ['primary', 'edge']

export function kindOf(type: Value): IndexKind {
  const kind = typeof type === 'string' && INDEX_KINDS.get(type)
  if (kind) return kind
  if (type === 'inverted' || type === 'vector') throw notImplemented(`${type} indexes`)
  if (BUILT_IN.includes(type)) throw arangoError('FORBIDDEN', 'primary and edge indexes cannot be created')
  const types = [...INDEX_KINDS.keys()].join(', ')
  throw arangoError('BAD_PARAMETER', `invalid index type ${JSON.stringify(type)}: expected one of ${types}`)
}

/** Validates the body of `POST /_api/index`. */
export function readIndexDefinition(definition: ValueObject): IndexDefinition {
  const settings = kindOf(getAttribute(definition, 'type')).normalize(definition)
  const name = getAttribute(definition, 'name')
  if (name === null || name === '') return { name: undefined, settings }
  if (isIndexName(name)) return { name, settings }
  throw arangoError('ARANGO_ILLEGAL_NAME', `illegal name: ${JSON.stringify(name)} is not a valid index name`)
}

/** The index that already is what the definition asks for. Throws if another one stands in its way. */
export function findEquivalent(
  indexes: readonly IndexRecord[],
  { name, settings }: IndexDefinition,
): IndexRecord | undefined {
  const kind = kindOf(settings.type)
  const sameShape = indexes.filter((index) => kindOf(index.settings.type).shape === kind.shape)
  const equivalent = sameShape.find((index) =>
    ['fields', 'unique', 'sparse', ...kind.distinguishedBy].every((setting) =>
      equalValues(getAttribute(index.settings, setting), getAttribute(settings, setting)),
    ),
  )
  if (equivalent) return equivalent
  if (kind.shape === 'ttl' && sameShape.length > 0) {
    throw arangoError('BAD_PARAMETER', 'a collection can have only one TTL index')
  }
  if (name !== undefined && (BUILT_IN.includes(name) || indexes.some((index) => index.name === name))) {
    throw arangoError('ARANGO_DUPLICATE_IDENTIFIER', `duplicate value: another index is named '${name}'`)
  }
  return undefined
}
