import { revisionConflict } from '../backend/refusals.js'
import type { ArangoError } from '../values/errors.js'
import type { Document } from '../values/value.js'
import type { ApiRequest } from './request.js'

export const etagOf = (revision: string): { etag: string } => ({ etag: `"${revision}"` })

const unquoted = (etag: string | undefined): string | undefined =>
  etag?.trim().replace(/^"(.*)"$/, '$1') || undefined

/** The revision that the document must have for the request to go on. */
export const requiredRevision = (request: ApiRequest): string | undefined =>
  unquoted(request.http.headers['if-match'] ?? request.query('rev'))

/** The revision that the client already holds. */
export const cachedRevision = (request: ApiRequest): string | undefined =>
  unquoted(request.http.headers['if-none-match'])

export const preconditionFailed = (document: Document): ArangoError => revisionConflict(document, 412)
