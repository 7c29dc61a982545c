// Stands between Reynard and a server with 3.12's API, and lets through only what ArangoDB 4's manual has.
// It runs on a thread of its own, since its clients block theirs.
import { once } from 'node:events'
import http from 'node:http'
import https from 'node:https'
import { buffer } from 'node:stream/consumers'
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads'

const WRITE_PARAMETERS = 'waitForSync returnNew returnOld keepNull mergeObjects versionAttribute ignoreRevs'

/** The methods, the path and the query parameters. A `*` is one segment. */
const ROUTES = `
  GET /_admin/server/availability
  GET /_api/version
  POST /_open/auth
  GET|POST /_api/token/*
  DELETE /_api/token/*/*
  GET|POST /_api/user
  GET|PUT|PATCH|DELETE /_api/user/*
  GET /_api/user/*/database full
  GET|PUT|DELETE /_api/user/*/database/*(/*)?
  GET /_api/database/(current|user)
  POST /_api/database
  DELETE /_api/database/*
  GET|POST /_api/collection
  GET|DELETE /_api/collection/* isSystem
  GET /_api/collection/*/(properties|count|revision|figures|checksum) details withRevisions withData
  PUT /_api/collection/*/(properties|rename|truncate) waitForSync
  POST|PUT|PATCH|DELETE /_api/document/* onlyget overwriteMode ${WRITE_PARAMETERS}
  GET|POST /_api/index collection withStats
  DELETE /_api/index/*/*
  POST /_api/(cursor|explain|query|transaction/begin)
  POST|DELETE /_api/cursor/*
  GET /_api/query/(rules|current|slow) all
  GET|PUT /_api/query(-cache)?/properties
  DELETE /_api/query/* all
  GET /_api/(query-cache/entries|query-plan-cache|transaction)
  DELETE /_api/(query-cache|query-plan-cache)
  GET|PUT|DELETE /_api/transaction/*
  GET|POST|PUT|PATCH|DELETE /_api/gharial(/*){0,4} dropCollection dropCollections ${WRITE_PARAMETERS}`
  .trim()
  .split('\n')
  .map((line) => line.trim().split(' '))
  .map(([methods, path, ...parameters]) => ({
    pattern: new RegExp(`^(${methods}) ${path.replaceAll('*', '[^/]+')}$`),
    parameters,
  }))

const QUOTED = /"(\\.|[^"\\])*"|'(\\.|[^'\\])*'|`(\\.|[^`\\])*`|´[^´]*´|\/\*[^]*?\*\/|\/\/.*|@@?\w+/g
const REMOVED_FROM_AQL =
  /::|\b(FULLTEXT|V8|IS_IN_POLYGON|NEAR|WITHIN|WITHIN_RECTANGLE)\s*\(|\b((INNER|LEFT|RIGHT|OUTER)_JOIN|MATCH|WHILE|UNTIL|SCAN|FOLD)\b|OPTIONS\s*\{[^}]*\b(bfs|overwrite)\s*:/i

/** What ArangoDB 4 would not understand in the request, if anything. */
function removedIn(method, path, search, body) {
  const route = ROUTES.find(({ pattern }) => pattern.test(`${method} ${path}`))
  if (!route) return 'the route'
  const parameter = [...new URLSearchParams(search).keys()].find((name) => !route.parameters.includes(name))
  if (parameter) return `the parameter ${parameter}`
  if (
    method !== 'GET' &&
    /^\/_api\/(document|collection)\/_(apps|appbundles|jobs|queues)\b/.test(path) &&
    !search.includes('onlyget')
  ) {
    return "a write to Foxx's collection"
  }
  if (body.length === 0 || !/^\/_api\/(cursor|explain|query|index|collection)\b/.test(path)) return undefined
  const { query = '', type, minReplicationFactor } = JSON.parse(body)
  if (['hash', 'skiplist', 'fulltext', 'geo1', 'geo2'].includes(type)) return `the index type ${type}`
  if (minReplicationFactor !== undefined) return 'minReplicationFactor'
  return REMOVED_FROM_AQL.exec(query.replace(QUOTED, '""'))?.[0]
}

function asVersion4(path, body) {
  if (path === '/_api/version') return body.toString().replace(/"version":"[^"]*"/, '"version":"4.0.0"')
  if (!/^\/_api\/(collection|database)\b/.test(path)) return body
  const isGone = (name) => ['status', 'statusString', 'path', 'minReplicationFactor'].includes(name)
  const trimmed = (entry) => Object.fromEntries(Object.entries(entry).filter(([name]) => !isGone(name)))
  const { result, ...answer } = JSON.parse(body)
  const trimAll = (value) =>
    Array.isArray(value) ? value.map(trimAll) : typeof value === 'object' ? trimmed(value) : value
  return JSON.stringify({ ...trimmed(answer), result: trimAll(result) })
}

async function serve({ upstream, tls }) {
  let mode = 'up'
  const seen = []
  const refused = []

  async function handle(request, response) {
    if (mode === 'silent') return
    const body = await buffer(request)
    const [path, search = ''] = request.url.replace(/^\/_db\/[^/]+/, '').split('?')
    seen.push(`${request.method} ${path}`)
    const removed = removedIn(request.method, path, search, body)
    if (removed) {
      const errorMessage = `ArangoDB 4 does not have ${removed}: ${request.method} ${request.url} ${body.toString()}`
      refused.push(errorMessage)
      return response
        .writeHead(400)
        .end(JSON.stringify({ error: true, code: 400, errorNum: 400, errorMessage }))
    }
    const { method, url, headers } = request
    const [answer] = await once(http.request(upstream, { method, path: url, headers }).end(body), 'response')
    const content = await buffer(answer)
    if (mode === 'losing-writes' && method === 'POST' && path.startsWith('/_api/document/'))
      return request.socket.destroy()
    response
      .writeHead(answer.statusCode, { 'content-type': 'application/json' })
      .end(asVersion4(path, content))
  }

  const listener = (request, response) => handle(request, response).catch(() => request.socket.destroy())
  const server = tls ? https.createServer(tls, listener) : http.createServer(listener)
  server.keepAliveTimeout = 60_000
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const { port } = server.address()
  parentPort.on('message', async (next = mode) => {
    if (next === 'down' && mode !== 'down') server.close()
    if (next !== 'down' && mode === 'down') await once(server.listen(port, '127.0.0.1'), 'listening')
    if (next !== mode && [next, mode].some((one) => one === 'down' || one === 'silent'))
      server.closeAllConnections()
    mode = next
    parentPort.postMessage({ seen: seen.splice(0), refused })
  })
  parentPort.postMessage(`${tls ? 'https' : 'http'}://127.0.0.1:${port}`)
}

/**
 * `setMode` takes `up`, `down`, `silent` (accepts connections and never answers) or `losing-writes` (passes
 * inserts on and drops their answers). `report` gives the requests since the last call, and all that it refused.
 */
export async function startProxy(upstream, { tls } = {}) {
  const worker = new Worker(new URL(import.meta.url), { workerData: { proxy: { upstream, tls } } })
  const reply = async () => (await once(worker, 'message'))[0]
  const setMode = (mode) => (worker.postMessage(mode), reply())
  return { url: await reply(), setMode, report: () => setMode(undefined), close: () => worker.terminate() }
}

if (!isMainThread && workerData?.proxy) await serve(workerData.proxy)
