import type { ModuleContext, ModuleTable } from '../../modules/index.js'
import type { Service } from '../service/service.js'
import { Sessions, UnauthorizedError, UserAlreadyExistsError, Users } from './authentication/stores.js'
import { Controller } from './controller/controller.js'
import { createQuery } from './create-query.js'
import { exportsOf } from './dialect.js'
import { Model } from './model.js'
import { Repository } from './repository.js'
import { SYSTEM_SERVICES } from './system/index.js'

const FOXX = '@arangodb/foxx'

const partOfFoxx = (name: string) => (modules: ModuleContext) => ({
  [name]: (modules.require(FOXX) as Record<string, unknown>)[name],
})

/** The modules of Foxx 2.x. A service of any generation can require them. */
export const legacyModules = (service: Service): ModuleTable => ({
  ...SYSTEM_SERVICES,
  [FOXX]: (modules) => createFoxx(service, modules),
  [`${FOXX}/legacy`]: (modules) => modules.require(FOXX),
  [`${FOXX}/authentication`]: () => ({ Users, Sessions, UserAlreadyExistsError, UnauthorizedError }),
  [`${FOXX}/controller`]: partOfFoxx('Controller'),
  [`${FOXX}/model`]: partOfFoxx('Model'),
  [`${FOXX}/query`]: partOfFoxx('createQuery'),
  [`${FOXX}/repository`]: partOfFoxx('Repository'),
})

/** The classes are subclasses, so that what a service adds to their prototypes stays with it. */
function createFoxx(service: Service, modules: ModuleContext): object {
  const model = Model.extend()
  const requireApp = (path: string): unknown => {
    const mount = `/${path.replace(/^\/+|\/+$/g, '')}`
    return mount === service.mount ? (service.exports ?? exportsOf(service)) : service.exportsAt(mount)
  }
  return {
    Controller: class extends Controller {},
    Model: model,
    Repository: Repository.extend({ model }),
    createQuery,
    requireApp,
    getExports: requireApp,
    queues: modules.require(`${FOXX}/queues`),
  }
}
