import { isUtf8 } from 'node:buffer'
import { readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { isFile } from '../../modules/fs/paths.js'
import { assetPath } from '../pages.js'
import { compileValidator, type Validator, type Verdict } from '../router/schema.js'
import type { Service } from '../service/service.js'
import type { ObjectFoxx } from './index.js'
import { nameOf } from './route.js'
import { fromJsonSchema } from './schemas.js'
import type { ObjectConfig, RouteObject } from './types.js'

export const ROUTES_FILE = 'routes.json'

interface RoutesFile {
  routes: RouteObject[]
  config?: ObjectConfig
}

let validate: Validator | undefined

function compileFormat(): Validator {
  const schema = JSON.parse(readFileSync(assetPath('routes.schema.json'), 'utf8')) as Record<string, unknown>
  return compileValidator(fromJsonSchema(schema, 'response', true), ROUTES_FILE)
}

/** The path of the file that a service has in place of code, if it has one. */
export function routesFileOf({ basePath, manifest: { main = ROUTES_FILE } }: Service): string | undefined {
  const path = join(basePath, main)
  return basename(path) === ROUTES_FILE && isFile(path) ? path : undefined
}

export function startFromRoutesFile(service: Service, path: string): void {
  if (!isUtf8(readFileSync(path))) throw new TypeError(`${ROUTES_FILE} must be saved as UTF-8`)
  const content = service.require(path)
  const { problem } = (validate ??= compileFormat())(content) as Verdict
  const { routes, config } = (content ?? {}) as RoutesFile
  if (problem !== undefined) throw new TypeError(withRouteName(problem, routes))
  const objectFoxx = service.modules.require('object-foxx') as ObjectFoxx
  objectFoxx.main(routes, config)
}

function withRouteName(problem: string, routes: RouteObject[]): string {
  const index = /"routes\.(\d+)/.exec(problem)?.[1]
  return index === undefined
    ? problem
    : `${problem}, in the route ${nameOf(routes[Number(index)] as RouteObject)}`
}
