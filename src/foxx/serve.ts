import type { Backend } from '../backend/backend.js'
import type { HttpRequest, HttpResponse } from '../http/message.js'
import { failure } from '../http/responses.js'
import { ArangoError, arangoError, isError, messageOf } from '../values/errors.js'
import type { ServiceRegistry } from './registry.js'
import { traceOf } from './router/failure.js'
import type { Service } from './service/service.js'
import type { MaybePromise } from './steps.js'
import type { ServiceRecord } from './storage/records.js'

/** Has the service at the request's path answer it. Undefined if there is none. */
export function serve(registry: ServiceRegistry, http: HttpRequest): MaybePromise<HttpResponse> | undefined {
  const mount = registry.match(http.segments)?.mount
  if (mount === undefined) return undefined
  return registry.runtime.turnstiles.pass(registry.database, mount, () =>
    startAndAnswer(registry, mount, http),
  )
}

function startAndAnswer(
  registry: ServiceRegistry,
  mount: string,
  http: HttpRequest,
): MaybePromise<HttpResponse> {
  const record = registry.find(mount)
  if (!record) return failure(arangoError('HTTP_NOT_FOUND', `the service at ${mount} was removed`))
  let service: Service
  let starting: MaybePromise<void>
  try {
    service = registry.service(mount)
    starting = service.start({ setup: service.isDevelopment })
  } catch (error) {
    return unavailable(record, error)
  }
  const user = actingUser(registry.runtime.options.backend, http)
  const answer = (): MaybePromise<HttpResponse> => registry.inScope(user, () => service.handle(http))
  return starting ? starting.then(answer, (error: unknown) => unavailable(record, error)) : answer()
}

/**
 * A route runs with the rights of a user who has access to the database. For anyone else it is as public
 * as without credentials, and then runs with the superuser's.
 */
const actingUser = ({ users }: Backend, { user, database }: HttpRequest): string | undefined =>
  user !== undefined && users.accessLevel(user, database) !== 'none' ? user : undefined

function unavailable({ mount, options }: ServiceRecord, error: unknown): HttpResponse {
  if (isError(error, 'SERVICE_NEEDS_CONFIGURATION')) return failure(error)
  const summary = `the service at ${mount} cannot start`
  if (!options.development) return failure(arangoError('HTTP_SERVICE_UNAVAILABLE', `${summary}; see its log`))
  const cause = (error instanceof ArangoError && error.cause) || error
  const details = { exception: messageOf(cause), stacktrace: traceOf(cause).split('\n') }
  return failure(arangoError('HTTP_SERVICE_UNAVAILABLE', `${summary}: ${messageOf(error)}`, { details }))
}
