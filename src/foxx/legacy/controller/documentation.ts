import { resolve } from 'node:path'
import { isObject } from '../../../values/value.js'
import { documentationHandler } from '../../api-docs/index.js'
import type { Service } from '../../service/service.js'
import type { LegacyHandler } from './exchange.js'
import { LegacyRequest } from './request.js'
import { LegacyResponse } from './response.js'

export interface DocumentationOptions {
  before?: LegacyHandler
  appPath?: string
  indexFile?: string
  swaggerRoot?: string
  swaggerJson?: string | LegacyHandler<[DocumentationOptions]>
}

/** The handler of `controller.apiDocumentation`. */
export function legacyDocumentation(
  service: Service,
  given: DocumentationOptions | LegacyHandler = {},
): LegacyHandler {
  const defaults = typeof given === 'function' ? { before: given } : given
  return (req, res) => {
    const verdict = defaults.before?.(req, res)
    if (verdict === false) return
    const options: DocumentationOptions = { ...defaults, ...(isObject(verdict) && verdict) }
    const { appPath: mount, indexFile, swaggerRoot, swaggerJson } = options

    // The built-in page reads `openapi.json`, which stays the generated description.
    if (swaggerJson && req.suffix.join('/') === 'swagger.json') {
      if (typeof swaggerJson === 'function') swaggerJson(req, res, options)
      else res.sendFile(resolve(swaggerRoot ?? service.basePath, swaggerJson))
      return
    }
    const target = LegacyResponse.targetOf(res)
    documentationHandler(service, { mount, indexFile, swaggerRoot })(LegacyRequest.sourceOf(req), target)
    res.responseCode = target.statusCode
  }
}
