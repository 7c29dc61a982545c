import { SYSTEM_DATABASE } from '../backend/backend.js'
import { arangoError } from '../values/errors.js'
import type { Handler } from './route.js'

/** Refuses a request to any other database. */
export const inSystemDatabase =
  (handle: Handler): Handler =>
  (request) => {
    if (request.http.database !== SYSTEM_DATABASE) throw arangoError('ARANGO_USE_SYSTEM_DATABASE')
    return handle(request)
  }
