import type { HttpResponse } from '../../../http/message.js'
import { failure } from '../../../http/responses.js'
import { ChangeFeed, changeText } from '../../../modules/arangodb/change-feed.js'
import { expectText } from '../../../modules/arguments.js'
import { ArangoError, arangoError } from '../../../values/errors.js'
import type { ApiRequest } from '../../request.js'
import { route, type Route } from '../../route.js'
import { scopeOf } from './scope.js'

function assertStillActive({ http: { user }, host }: ApiRequest): void {
  if (user !== undefined && !host.backend.users.get(user).active) throw arangoError('HTTP_UNAUTHORIZED')
}

async function* events(feed: ChangeFeed, request: ApiRequest): AsyncGenerator<string> {
  // An id without data raises no event, but a browser that reconnects before the first change sends it back.
  yield `id: ${feed.position}\n\n`
  try {
    for await (const batch of feed.batches()) {
      assertStillActive(request)
      yield (
        batch.map((change) => `id: ${change.sequence}\ndata: ${changeText(change)}\n\n`).join('') || ':\n\n'
      )
    }
  } catch (error) {
    if (!(error instanceof ArangoError)) throw error
    yield `event: failure\ndata: ${failure(error).body as string}\n\n`
  }
}

function follow(request: ApiRequest): HttpResponse {
  const collection = request.db.collection(
    expectText(request.query('collection'), "the parameter 'collection'"),
  )
  // A browser reconnects to the same URL, so its header is the later of the two.
  const since = request.http.headers['last-event-id'] || request.query('since')
  const feed = new ChangeFeed(scopeOf(request), collection, since)
  return {
    status: 200,
    headers: {
      'content-type': 'text/event-stream; charset=utf-8',
      'cache-control': 'no-cache',
      'x-accel-buffering': 'no',
    },
    body: feed.stoppable(events(feed, request)),
  }
}

export const changeRoutes: Route[] = [route('GET', '/_api/changes', follow)]
