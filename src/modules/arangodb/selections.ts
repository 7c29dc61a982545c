import { arangoError } from '../../values/errors.js'
import { toValue } from '../../values/json.js'
import { isObject } from '../../values/value.js'
import { badParameter, expectNumber, expectText } from '../arguments.js'
import { aql, type AqlQuery } from './aql.js'

/** The part of a simple query that yields `doc`, from the collection bound as `@@collection`. */
export type Selection = AqlQuery

const EVERY_DOCUMENT = aql`FOR doc IN @@collection`

const attribute = (path: string): AqlQuery => aql`doc.${path.split('.')}`

export const selectAll = (): Selection => EVERY_DOCUMENT

/** An example is an object, or paths and values in turn. None at all matches every document. */
export function exampleOf(args: readonly unknown[]): Record<string, unknown> {
  const [first] = args
  if (isObject(first)) return first
  if (args.length % 2 !== 0) {
    throw arangoError(
      'ARANGO_DOCUMENT_TYPE_INVALID',
      'an example must be an object, or pairs of a path and a value',
    )
  }
  const pairs: [string, unknown][] = []
  for (let index = 0; index < args.length; index += 2) {
    pairs.push([expectText(args[index], 'a path'), args[index + 1]])
  }
  return Object.fromEntries(pairs)
}

/** Values go in as data even where they look like query text, and undefined counts as null. */
function data(value: unknown): unknown {
  if (value === undefined) return null
  return isObject(value) ? toValue(value) : value
}

export function selectByExample(example: Record<string, unknown>): Selection {
  const filters = Object.entries(example).map(
    ([path, value]) => aql`FILTER ${attribute(path)} == ${data(value)}`,
  )
  return aql.join([EVERY_DOCUMENT, ...filters])
}

export function selectRange(path: unknown, left: unknown, right: unknown, closed: boolean): Selection {
  if (left === undefined || right === undefined)
    throw badParameter('a range needs a lower and an upper bound')
  const value = attribute(expectText(path, 'the attribute'))
  const below = aql.literal(closed ? '<=' : '<')
  return aql`${EVERY_DOCUMENT} FILTER ${value} >= ${data(left)} AND ${value} ${below} ${data(right)} SORT ${value}`
}

/** In the order of the documents' latest writes. */
export function selectByAge(direction: 'ASC' | 'DESC'): Selection {
  const order = aql.literal(direction)
  return aql`${EVERY_DOCUMENT} LET time = DECODE_REV(doc._rev) SORT time.date ${order}, time.count ${order}`
}

export function selectFulltext(path: unknown, search: unknown): Selection {
  const args = [expectText(path, 'the attribute'), expectText(search, 'the search')]
  return aql`FOR doc IN FULLTEXT(@@collection, ${aql.join(args, ', ')})`
}

export const pointOf = (latitude: unknown, longitude: unknown): AqlQuery =>
  aql`${expectNumber(latitude, 'the latitude')}, ${expectNumber(longitude, 'the longitude')}`

const distanceArgument = (name: string | undefined): AqlQuery | undefined =>
  name === undefined ? undefined : aql`, ${name}`

export const selectNear = (point: AqlQuery, limit: number, distanceName: string | undefined): Selection =>
  aql`FOR doc IN NEAR(@@collection, ${point}, ${limit}${distanceArgument(distanceName)})`

export const selectWithin = (point: AqlQuery, radius: number, distanceName: string | undefined): Selection =>
  aql`FOR doc IN WITHIN(@@collection, ${point}, ${radius}${distanceArgument(distanceName)})`

export const selectWithinRectangle = (corner: AqlQuery, opposite: AqlQuery): Selection =>
  aql`FOR doc IN WITHIN_RECTANGLE(@@collection, ${corner}, ${opposite})`
