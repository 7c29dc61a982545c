import { join, resolve } from 'node:path'
import { isFile, isWithin } from '../../modules/fs/paths.js'
import { isObject } from '../../values/value.js'
import { sendPageFile } from '../pages.js'
import { Router, type FoxxRequest, type FoxxResponse, type Handler } from '../router/index.js'
import { withQuery } from '../router/query-string.js'
import { EXCHANGE } from '../router/request.js'
import type { Service } from '../service/service.js'
import { andThen } from '../steps.js'
import { undocumentedHandlers } from './document.js'
import { openApiOf } from './openapi.js'
import { swaggerOf } from './swagger.js'

interface DocumentationOptions {
  mount?: string | undefined
  indexFile?: string | undefined
  swaggerRoot?: string | undefined
  before?: Handler | undefined
}

export type DocumentationArgument = DocumentationOptions | Handler | string | undefined

const DESCRIPTIONS = new Map([
  ['swagger.json', swaggerOf],
  ['openapi.json', openApiOf],
])

const PAGE_FILES = new Map([
  ['index.html', 'api.html'],
  ['api.js', 'api.js'],
  ['page.css', 'page.css'],
])

/** `context.apiDocumentation`: the handler for a route that ends in a wildcard. */
export function documentationHandler(service: Service, given: DocumentationArgument): Handler {
  const options: DocumentationOptions =
    typeof given === 'function'
      ? { before: given }
      : typeof given === 'string'
        ? { swaggerRoot: given }
        : { ...given }
  const handler: Handler = (req, res) =>
    andThen(options.before?.(req, res), (verdict) => {
      if (verdict !== false) serve(service, req, res, { ...options, ...(isObject(verdict) && verdict) })
    })
  undocumentedHandlers.add(handler)
  return handler
}

/** `context.createDocumentationRouter` */
export function createDocumentationRouter(service: Service, given: DocumentationArgument): Router {
  const router = new Router()
  router.get('/*', documentationHandler(service, given))
  return router
}

function serve(owner: Service, req: FoxxRequest, res: FoxxResponse, options: DocumentationOptions): void {
  const { mount = owner.mount, swaggerRoot, indexFile = 'index.html' } = options
  const { http, service, route } = req[EXCHANGE]
  const name = http.segments.slice(service.mountDepth + route.path.segments.length).join('/')
  const describe = DESCRIPTIONS.get(name)
  if (describe) {
    res.json(describe(owner.sibling(mount)))
  } else if (name === '') {
    // A relative target holds behind a proxy too.
    const folder = http.rawPath.endsWith('/') ? '.' : `./${http.rawPath.split('/').at(-1)}`
    res.redirect(withQuery(`${folder}/index.html`, http.rawQuery))
  } else if (swaggerRoot) {
    res.sendFile(
      (name === 'index.html' ? resolve(swaggerRoot, indexFile) : fileIn(swaggerRoot, name)) ?? res.throw(404),
    )
  } else {
    sendPageFile(res, PAGE_FILES.get(name) ?? res.throw(404))
  }
}

function fileIn(folder: string, name: string): string | undefined {
  const path = join(folder, name)
  return isWithin(folder, path) && isFile(path) ? path : undefined
}
