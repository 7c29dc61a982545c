// The errors that every backend, and the layers around it, give in the same words.

import { arangoError, type ArangoError } from '../values/errors.js'
import type { Document } from '../values/value.js'

export const unauthorized = (): ArangoError =>
  arangoError('FORBIDDEN', 'not authorized to execute this request', { status: 401 })

export const databaseNotFound = (name: string): ArangoError =>
  arangoError('ARANGO_DATABASE_NOT_FOUND', `database not found: ${name}`)

export const collectionNotFound = (name: string): ArangoError =>
  arangoError('ARANGO_DATA_SOURCE_NOT_FOUND', `collection or view not found: ${name}`)

/** The stored document has another revision than the one that was asked for. */
export const revisionConflict = ({ _id, _key, _rev }: Document, status?: number): ArangoError =>
  arangoError('ARANGO_CONFLICT', 'conflict, _rev values do not match', {
    status,
    details: { _id, _key, _rev },
  })
