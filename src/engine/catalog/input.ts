import { arangoError } from '../../values/errors.js'
import { toValue } from '../../values/json.js'
import { isCollectionName } from '../../values/names.js'
import { isObject, type ValueObject } from '../../values/value.js'

/** A copy of an object that a request or a service has passed. */
export function readObject(given: unknown, what: string): ValueObject {
  const value = toValue(given)
  if (isObject(value)) return value
  throw arangoError('BAD_PARAMETER', `${what} must be an object`)
}

export function assertCollectionName(name: unknown, isSystem: boolean): void {
  if (isCollectionName(name, isSystem)) return
  throw arangoError(
    'ARANGO_ILLEGAL_NAME',
    `illegal name: ${JSON.stringify(name)} is not a valid collection name`,
  )
}
