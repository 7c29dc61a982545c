import { randomUUID } from 'node:crypto'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { extname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { SYSTEM_DATABASE } from '../../backend/backend.js'
import type { HttpRequest, HttpResponse } from '../../http/message.js'
import { arangoError } from '../../values/errors.js'

const BUNDLE = fileURLToPath(new URL('../../console/', import.meta.url))
const ROOT = '_console'
const PAGE = 'index.html'

const TYPES: Record<string, string> = {
  '.css': 'text/css; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain; charset=utf-8',
}

const NOT_BUILT =
  'the web console is not built. It comes with the published package; in a checkout, run "npm install" to build it'

export const isForConsole = ({ method, segments: [first = ROOT] }: HttpRequest): boolean =>
  first === ROOT && (method === 'GET' || method === 'HEAD')

/** Services share the origin. These headers deny their pages a frame or a handle on the console's window. */
const pageHeaders = (nonce: string): HttpResponse['headers'] => ({
  'content-security-policy': [
    "default-src 'none'",
    `script-src 'nonce-${nonce}'`,
    `style-src 'self' 'nonce-${nonce}'`,
    "img-src 'self' data:",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join('; '),
  'cross-origin-opener-policy': 'noopener-allow-popups',
  'referrer-policy': 'no-referrer',
  'cache-control': 'no-store',
})

/** Targets are relative, so that they hold behind a proxy that adds a prefix. */
function redirect({ url, database }: HttpRequest): HttpResponse {
  const depth = url.split('?')[0]!.split('/').length - 2
  const view = database === SYSTEM_DATABASE ? '' : `#/${encodeURIComponent(database)}`
  return { status: 302, headers: { location: `${'../'.repeat(depth) || './'}${ROOT}/${view}` } }
}

/** Answers a request for one of the console's files, and leads `/` there. */
export function serveConsole(request: HttpRequest, bundle = BUNDLE): HttpResponse {
  if (!request.url.startsWith(`/${ROOT}/`)) return redirect(request)
  if (!existsSync(join(bundle, PAGE))) throw arangoError('HTTP_SERVICE_UNAVAILABLE', NOT_BUILT)
  const name = request.segments.slice(1).join('/') || PAGE
  if (!readdirSync(bundle).includes(name))
    throw arangoError('HTTP_NOT_FOUND', `unknown path '${request.rawPath}'`)

  const content = readFileSync(join(bundle, name))
  const type = { 'content-type': TYPES[extname(name)] ?? 'application/octet-stream' }
  if (name === PAGE) {
    const nonce = randomUUID()
    const body = content.toString().replaceAll('{nonce}', nonce)
    return { status: 200, headers: { ...type, ...pageHeaders(nonce) }, body }
  }
  const isNamedByContent = /-[A-Z\d]{8}\./.test(name)
  const caching = isNamedByContent ? 'public, max-age=31536000, immutable' : 'no-cache'
  return { status: 200, headers: { ...type, 'cache-control': caching }, body: content }
}
