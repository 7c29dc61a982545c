import type { ComputedExpression } from '../../aql/prepared-query.js'
import { arangoError, messageOf } from '../../values/errors.js'
import { toValue } from '../../values/json.js'
import { isObject, setAttribute, type Value, type ValueObject } from '../../values/value.js'
import type { ComputedValue, WriteKind } from '../catalog/records.js'
import { compileComputedExpression } from '../query/index.js'

const WRITE_KINDS: WriteKind[] = ['insert', 'update', 'replace']
const SYSTEM_ATTRIBUTES = ['_key', '_id', '_rev', '_from', '_to']

const expressions = new WeakMap<ComputedValue, ComputedExpression>()

const invalid = (problem: string): Error =>
  arangoError('BAD_PARAMETER', `invalid 'computedValues': ${problem}`)

/** Validates the collection property `computedValues`. */
export function readComputedValues(given: Value): ComputedValue[] | null {
  if (!Array.isArray(given)) throw invalid('it must be an array or null')
  const values = given.map(readComputedValue)
  if (new Set(values.map(({ name }) => name)).size < values.length) throw invalid('two entries have one name')
  return values.length > 0 ? values : null
}

function readComputedValue(given: Value): ComputedValue {
  if (!isObject(given)) throw invalid('each entry must be an object')
  const { name, expression, computeOn = WRITE_KINDS } = given
  if (typeof name !== 'string' || name === '') throw invalid("'name' must be an attribute name")
  if (SYSTEM_ATTRIBUTES.includes(name)) throw invalid(`'${name}' cannot be computed`)
  if (typeof expression !== 'string') throw invalid("'expression' must be a string")
  const kinds = WRITE_KINDS.filter((kind) => Array.isArray(computeOn) && computeOn.includes(kind))
  if (!Array.isArray(computeOn) || kinds.length === 0 || kinds.length < new Set(computeOn).size) {
    throw invalid(`'computeOn' must list some of ${WRITE_KINDS.join(', ')}`)
  }
  const flag = (option: string, otherwise?: boolean): boolean => {
    const value = given[option] ?? otherwise
    if (typeof value !== 'boolean') throw invalid(`'${option}' must be true or false`)
    return value
  }
  try {
    compileComputedExpression(expression)
  } catch (error) {
    throw invalid(`the expression of '${name}': ${messageOf(error)}`)
  }
  return {
    name,
    expression,
    computeOn: kinds,
    overwrite: flag('overwrite'),
    failOnWarning: flag('failOnWarning', false),
    keepNull: flag('keepNull', true),
  }
}

function expressionOf(value: ComputedValue): ComputedExpression {
  let expression = expressions.get(value)
  if (!expression) expressions.set(value, (expression = compileComputedExpression(value.expression)))
  return expression
}

/** Changes the document in place. No expression sees the result of another. */
export function computeValues(
  values: readonly ComputedValue[],
  kind: WriteKind,
  document: ValueObject,
): void {
  const input = toValue(document) as ValueObject
  for (const value of values) {
    const { name, computeOn, overwrite, failOnWarning, keepNull } = value
    if (!computeOn.includes(kind) || (!overwrite && Object.hasOwn(input, name))) continue
    const result = expressionOf(value).evaluate(input, failOnWarning)
    if (result === null && !keepNull) delete document[name]
    else setAttribute(document, name, result)
  }
}
