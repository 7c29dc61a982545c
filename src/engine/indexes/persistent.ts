import { toBool } from '../../values/casts.js'
import { arangoError } from '../../values/errors.js'
import { getAttribute, getPath, type Value, type ValueObject } from '../../values/value.js'
import { parseField, readFields, type Field } from './fields.js'
import type { IndexKind } from './index-kind.js'

const MAX_STORED_VALUES = 32

export const persistentIndex: IndexKind = {
  shape: 'persistent',
  distinguishedBy: ['type'],

  normalize(definition) {
    const fields = readFields(definition, { allowExpansion: true })
    const flag = (name: string, otherwise: boolean): boolean =>
      toBool(getAttribute(definition, name) ?? otherwise)
    const storedValues = readStoredValues(definition, fields)
    return {
      type: definition.type as string,
      fields,
      unique: flag('unique', false),
      sparse: flag('sparse', false),
      cacheEnabled: flag('cacheEnabled', false),
      deduplicate: flag('deduplicate', true),
      estimates: flag('unique', false) || flag('estimates', true),
      ...(storedValues.length > 0 && { storedValues }),
    }
  },

  compile({ fields, sparse }) {
    const parsed = fields.map(parseField)
    if (parsed.some(({ elementPath }) => elementPath)) {
      return (document) => combinations(parsed.map((field) => valuesOf(document, field, sparse)))
    }
    return (document) => {
      const values = parsed.map(({ path }) => getPath(document, path))
      return sparse && values.includes(null) ? [] : [values]
    }
  },
}

export function readStoredValues(definition: ValueObject, fields: readonly string[]): string[] {
  if (getAttribute(definition, 'storedValues') === null) return []
  const stored = readFields(definition, { min: 0, max: MAX_STORED_VALUES, allowId: true }, 'storedValues')
  const repeated = stored.find((field) => fields.includes(field))
  if (repeated === undefined) return stored
  throw arangoError('BAD_PARAMETER', `'${repeated}' is indexed, so it cannot be in 'storedValues'`)
}

/** A null inside an array is indexed even by a sparse index. */
function valuesOf(document: ValueObject, { path, elementPath }: Field, sparse: boolean): Value[] {
  const value = getPath(document, path)
  if (!elementPath) return sparse && value === null ? [] : [value]
  return Array.isArray(value) ? value.map((element) => getPath(element, elementPath)) : []
}

const combinations = (choices: Value[][]): Value[][] =>
  choices.reduce<Value[][]>(
    (tuples, values) => tuples.flatMap((tuple) => values.map((value) => [...tuple, value])),
    [[]],
  )
