import { arangoError, type ArangoError } from '../values/errors.js'

export const bodyTooLarge = (limit: number): ArangoError =>
  arangoError('RESOURCE_LIMIT', `the body is larger than the limit of ${limit} bytes`, { status: 413 })
