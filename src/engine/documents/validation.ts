import { createRequire } from 'node:module'
import type { Ajv, Options, ValidateFunction } from 'ajv'
import { BoundedMap } from '../../values/bounded-map.js'
import { arangoError, messageOf } from '../../values/errors.js'
import { toValue } from '../../values/json.js'
import { isObject, type Value, type ValueObject } from '../../values/value.js'
import type { DocumentSchema } from '../catalog/records.js'

const LEVELS: readonly DocumentSchema['level'][] = ['none', 'new', 'moderate', 'strict']
const MAX_COMPILED = 200

/** Unknown keywords and formats are ignored, as ArangoDB ignores them. */
const AJV_OPTIONS: Options = {
  strict: false,
  validateSchema: false,
  validateFormats: false,
  unicodeRegExp: false,
  ownProperties: true,
  meta: false,
  logger: false,
}

const compiledByText = new BoundedMap<string, ValidateFunction>(MAX_COMPILED)
const compiledByRule = new WeakMap<ValueObject, ValidateFunction>()

const invalid = (problem: string): Error =>
  arangoError('VALIDATION_BAD_PARAMETER', `invalid schema: ${problem}`)

function compile(rule: ValueObject): ValidateFunction {
  // Loaded late, since few collections have a schema. An instance for each rule keeps their ids apart.
  const Draft4 = createRequire(import.meta.url)('ajv-draft-04') as typeof Ajv
  const { $schema: _draft, $async: _isAsync, ...keywords } = rule
  try {
    return new Draft4(AJV_OPTIONS).compile(keywords)
  } catch (error) {
    throw invalid(messageOf(error))
  }
}

function validatorOf(rule: ValueObject): ValidateFunction {
  let validate = compiledByRule.get(rule)
  if (validate) return validate
  const text = JSON.stringify(rule)
  validate = compiledByText.get(text) ?? compile(rule)
  compiledByText.set(text, validate)
  compiledByRule.set(rule, validate)
  return validate
}

/** Validates the collection property `schema`. An empty object stands for none. */
export function readDocumentSchema(given: Value): DocumentSchema | null {
  if (!isObject(given)) throw invalid('it must be an object or null')
  if (Object.keys(given).length === 0) return null
  const { rule, message = '' } = given
  const level = LEVELS.find((known) => known === (given.level ?? 'strict'))
  if (!isObject(rule)) throw invalid("'rule' must be an object")
  if (!level) throw invalid(`'level' must be one of ${LEVELS.join(', ')}`)
  if (typeof message !== 'string') throw invalid("'message' must be a string")
  validatorOf(rule)
  return { message, level, type: 'json', rule }
}

/** Undefined if the document follows the rule, whatever the level. System attributes are not looked at. */
export function complaintAbout(document: ValueObject, { rule, message }: DocumentSchema): string | undefined {
  const { _key, _id, _rev, _from, _to, ...attributes } = document
  const validate = validatorOf(rule)
  if (validate(toValue(attributes))) return undefined
  if (message !== '') return message
  const { instancePath = '', message: problem = '' } = validate.errors?.[0] ?? {}
  return `Schema validation failed: ${instancePath || 'the document'} ${problem}`
}

export function assertValid(
  schema: DocumentSchema,
  document: ValueObject,
  old: ValueObject | undefined,
): void {
  if (schema.level === 'none' || (schema.level === 'new' && old)) return
  const complaint = complaintAbout(document, schema)
  if (complaint === undefined) return
  if (schema.level === 'moderate' && old && complaintAbout(old, schema) !== undefined) return
  throw arangoError('VALIDATION_FAILED', complaint)
}
