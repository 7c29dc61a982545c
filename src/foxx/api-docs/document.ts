import type { SecurityScheme } from '../router/endpoint.js'
import type { Handler } from '../router/index.js'
import type { Service } from '../service/service.js'
import { operationsOf, type Operation } from './operations.js'

/** How one format spells an operation and a security scheme. */
export interface Format {
  operation(operation: Operation): object
  securityScheme(scheme: SecurityScheme): object
}

interface Contents {
  info: object
  paths: Record<string, Record<string, object>>
  securitySchemes: Record<string, object>
}

/** The routes of these handlers, such as those of the documentation itself, are left out. */
export const undocumentedHandlers = new WeakSet<Handler>()

export function contentsOf({ manifest, router }: Service, format: Format): Contents {
  const paths: Contents['paths'] = {}
  const securitySchemes = new Map<string, object>()
  const routes = router.routes.filter(({ entry }) => !undocumentedHandlers.has(entry.handler))
  for (const operation of routes.flatMap(operationsOf)) {
    const methods = (paths[operation.path] ??= {})
    methods[operation.method] ??= { ...operation.common, ...format.operation(operation) }
    for (const [id, scheme] of operation.securitySchemes)
      securitySchemes.set(id, format.securityScheme(scheme))
  }
  const { name = '', description = '', version = '0.0.0', license = '' } = manifest
  const info = { title: name, description, version, license: { name: license } }
  return { info, paths, securitySchemes: Object.fromEntries(securitySchemes) }
}
