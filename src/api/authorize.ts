import { SYSTEM_DATABASE, type Backend } from '../backend/backend.js'
import { unauthorized } from '../backend/refusals.js'
import type { HttpRequest } from '../http/message.js'
import { arangoError } from '../values/errors.js'
import type { Access } from './route.js'

/** Throws unless the request's user may call a route with that access. */
export function authorize(
  { authenticated, user, database }: HttpRequest,
  access: Access,
  backend: Backend,
): void {
  if (access === 'public') return
  if (!authenticated) throw unauthorized()
  if (access === 'authenticated') return
  if (user !== undefined) {
    // Rights come before existence, so that nobody learns the names of databases that are closed to them.
    if (backend.users.accessLevel(user, database) === 'none') throw unauthorized()
    const mustWrite = access === 'server' ? SYSTEM_DATABASE : database
    if (access !== 'read' && backend.users.accessLevel(user, mustWrite) !== 'rw') {
      throw arangoError('FORBIDDEN', `this needs write access to the database '${mustWrite}'`)
    }
  }
  backend.database(database)
}
