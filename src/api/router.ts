import type { Answer, HttpRequest, HttpResponse } from '../http/message.js'
import { failure } from '../http/responses.js'
import { ArangoError, arangoError } from '../values/errors.js'
import { authorize } from './authorize.js'
import type { ApiHost } from './host.js'
import { ApiRequest } from './request.js'
import { RouteTable } from './route-table.js'
import { ROUTES } from './routes/index.js'

/** Any other error is a fault of ours, which the server logs. */
function refusal(thrown: unknown): HttpResponse {
  if (thrown instanceof ArangoError) return failure(thrown)
  throw thrown
}

/** Answers the requests under `/_api`, `/_admin` and `/_open`: match the route, authorise it, run it. */
export function createApi(host: ApiHost): (request: HttpRequest) => Answer {
  const table = new RouteTable(ROUTES)

  function unmatched(request: HttpRequest): HttpResponse {
    authorize(request, 'read', host.backend)
    const allowed = table.methodsFor(request.segments).join(', ')
    if (allowed === '') return failure(arangoError('HTTP_NOT_FOUND', `unknown path '${request.rawPath}'`))
    const message = `method ${request.method} is not supported here; use ${allowed}`
    return failure(arangoError('HTTP_METHOD_NOT_ALLOWED', message), { allow: allowed })
  }

  return (request) => {
    const match = table.match(request.method, request.segments)
    if (!match) return unmatched(request)
    const { route, params } = match
    const labelled = (response: HttpResponse): HttpResponse => {
      response.route = { service: '', path: `${route.method} ${route.path}` }
      return response
    }
    try {
      authorize(request, route.access, host.backend)
      const answer = route.handle(new ApiRequest(request, host, host.backend.as(request.user), params))
      return answer instanceof Promise ? answer.catch(refusal).then(labelled) : labelled(answer)
    } catch (thrown) {
      return labelled(refusal(thrown))
    }
  }
}
