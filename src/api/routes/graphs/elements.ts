import type { WriteResult } from '../../../backend/collection.js'
import type { GraphElementKind, GraphElements, GraphWriteOptions } from '../../../backend/graphs.js'
import type { HttpResponse } from '../../../http/message.js'
import { failure, jsonText } from '../../../http/responses.js'
import { arangoError, isError } from '../../../values/errors.js'
import { parseExactJson } from '../../../values/json.js'
import type { Document } from '../../../values/value.js'
import { cachedRevision, preconditionFailed, requiredRevision } from '../../preconditions.js'
import type { ApiRequest } from '../../request.js'
import { route, type Method, type Route } from '../../route.js'
import { inStreamTransaction } from '../../stream-transaction.js'

type Write = (
  elements: GraphElements,
  key: string,
  options: GraphWriteOptions,
  body: () => unknown,
) => WriteResult

/** The envelope for success around fields that are JSON text already, so that long integers keep their digits. */
function respond(status: number, fields: Record<string, string | undefined>, etag?: string): HttpResponse {
  const members = Object.entries(fields).map(([name, text]) =>
    text === undefined ? '' : `,"${name}":${text}`,
  )
  return jsonText(`{"error":false,"code":${status}${members.join('')}}`, status, etag ? { etag } : undefined)
}

const optionsOf = (request: ApiRequest): GraphWriteOptions => ({
  waitForSync: request.flag('waitForSync'),
  returnNew: request.flag('returnNew'),
  returnOld: request.flag('returnOld'),
  keepNull: request.flag('keepNull'),
  rev: requiredRevision(request),
})

export function elementRoutes(kind: GraphElementKind): Route[] {
  const elementsOf = (request: ApiRequest): GraphElements =>
    request.db.graphs.elements(request.param('graph'), kind, request.param('collection'))

  const elementRoute = (method: Method, handle: (request: ApiRequest) => HttpResponse): Route =>
    route(
      method,
      `/_api/gharial/:graph/${kind}/:collection${method === 'POST' ? '' : '/:key'}`,
      inStreamTransaction(handle),
    )

  function read(request: ApiRequest): HttpResponse {
    const text = elementsOf(request).read(request.param('key'))
    const document = JSON.parse(text) as Document
    const etag = document._rev
    if ((requiredRevision(request) ?? etag) !== etag) return failure(preconditionFailed(document), { etag })
    return cachedRevision(request) === etag
      ? { status: 304, headers: { etag } }
      : respond(200, { [kind]: text }, etag)
  }

  const writeRoute = (method: Method, statusWhenSynced: number, write: Write): Route =>
    elementRoute(method, (request) => {
      const options = optionsOf(request)
      const { oldJson, newJson, ...header } = checkingRevision(options, () =>
        write(elementsOf(request), request.param('key'), options, () => parseExactJson(request.text())),
      )
      const isSynced =
        options.waitForSync || request.db.collection(request.param('collection')).waitsForSync()
      const status = isSynced ? statusWhenSynced : 202
      return method === 'DELETE'
        ? respond(status, { removed: 'true', old: oldJson })
        : respond(status, { [kind]: JSON.stringify(header), old: oldJson, new: newJson }, header._rev)
    })

  return [
    elementRoute('GET', read),
    writeRoute('POST', 201, (elements, _, options, body) => elements.insert(body(), options)),
    writeRoute('PATCH', 200, (elements, key, options, body) => elements.update(key, body(), options)),
    writeRoute('PUT', kind === 'edge' ? 201 : 200, (elements, key, options, body) =>
      elements.replace(key, body(), options),
    ),
    writeRoute('DELETE', 200, (elements, key, options) => elements.remove(key, options)),
  ]
}

function checkingRevision({ rev }: GraphWriteOptions, write: () => WriteResult): WriteResult {
  try {
    return write()
  } catch (error) {
    if (rev === undefined || !isError(error, 'ARANGO_CONFLICT')) throw error
    throw arangoError('ARANGO_CONFLICT', error.message, { status: 412, details: error.details })
  }
}
