import { arangoError } from '../../values/errors.js'
import { getAttribute, getPath, type Value, type ValueObject } from '../../values/value.js'

const EXPANSION = '[*]'

/** `a.b[*].c` has the path `a.b` and, within each element, the path `c`. */
export interface Field {
  readonly path: readonly string[]
  readonly elementPath: readonly string[] | undefined
}

interface FieldRules {
  min?: number
  max?: number
  allowExpansion?: boolean
  allowId?: boolean
}

export function parseField(text: string): Field {
  const [head = '', tail, ...more] = text.split(EXPANSION)
  if (more.length > 0) {
    throw arangoError('BAD_PARAMETER', `cannot use multiple [*] operators for the index field '${text}'`)
  }
  const path = head.split('.')
  const [afterExpansion, ...elementPath] = tail?.split('.') ?? ['']
  if (afterExpansion !== '' || [...path, ...elementPath].some((name) => name === '' || name.includes('['))) {
    throw arangoError('ARANGO_ATTRIBUTE_PARSER_FAILED', `cannot parse the index field '${text}'`)
  }
  return { path, elementPath: tail === undefined ? undefined : elementPath }
}

/** Validates a list of attribute paths in an index definition. */
export function readFields(definition: ValueObject, rules: FieldRules = {}, attribute = 'fields'): string[] {
  const { min = 1, max = Infinity } = rules
  const fields = getAttribute(definition, attribute)
  if (!Array.isArray(fields) || !fields.every((field): field is string => typeof field === 'string')) {
    throw arangoError('BAD_PARAMETER', `'${attribute}' must be an array of attribute paths`)
  }
  if (fields.length < min || fields.length > max) {
    throw arangoError('BAD_PARAMETER', `invalid number of index attributes in '${attribute}'`)
  }
  if (new Set(fields).size < fields.length) {
    throw arangoError('BAD_PARAMETER', `duplicate attribute name in '${attribute}'`)
  }
  for (const field of fields) checkField(field, rules)
  return [...fields]
}

function checkField(field: string, { allowExpansion = false, allowId = false }: FieldRules): void {
  if (field === '') throw arangoError('BAD_PARAMETER', 'an index field cannot be empty')
  if (field === '_id' && !allowId) throw arangoError('BAD_PARAMETER', 'the attribute _id cannot be indexed')
  if (field.startsWith(':') || field.endsWith(':')) {
    throw arangoError('BAD_PARAMETER', `the index field '${field}' cannot start or end with a colon`)
  }
  if (parseField(field).elementPath && !allowExpansion) {
    throw arangoError('BAD_PARAMETER', `cannot use [*] in the field '${field}' for this type of index`)
  }
}

/** Reads a field that has no `[*]`. */
export function fieldReader(field: string): (document: ValueObject) => Value {
  const { path } = parseField(field)
  return (document) => getPath(document, path)
}
