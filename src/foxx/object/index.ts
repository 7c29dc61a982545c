import { messageOf } from '../../values/errors.js'
import type { Value } from '../../values/value.js'
import { ensureCollection } from '../database.js'
import { Router } from '../router/index.js'
import type { Service } from '../service/service.js'
import { currentRequest, trackRequests } from './current.js'
import { namedQueries, QueryRunner, textOf } from './queries.js'
import { checkQueries } from './query-check.js'
import { addRoute, nameOf } from './route.js'
import type { ObjectConfig, QueryReference, RouteObject } from './types.js'

export interface ObjectFoxx {
  main(routes: RouteObject[], config?: ObjectConfig, router?: Router): Router
  AQL(query: QueryReference, values?: object): Value[]
  joiAliases(): Record<string, () => unknown>
}

type Joi = Record<'any' | 'array' | 'boolean' | 'object' | 'string', () => unknown> & {
  number(): { integer(): unknown }
}

/** The module `object-foxx`. */
export function createObjectFoxx(service: Service): ObjectFoxx {
  const queries = new QueryRunner((name) => service.context.collectionName(name))
  let latestConfig: ObjectConfig = {}

  return {
    main(routes, config = {}, router = new Router()) {
      if (!Array.isArray(routes)) throw new TypeError('The routes must be an array of route objects')
      const { servicePath = '/', use = [] } = (latestConfig = config)
      service.warnings.push(...checkQueries(service.mount, servicePath, namedQueries(config)))
      for (const middleware of use) router.use(middleware)
      for (const route of routes) {
        try {
          addRoute(router, route, config, queries)
        } catch (cause) {
          throw new TypeError(`The route ${nameOf(route)} is invalid: ${messageOf(cause)}`, { cause })
        }
      }
      createCollections(service, config)
      const tracked = new Router()
      tracked.use(trackRequests(config), router)
      service.context.use(servicePath, tracked)
      return router
    },
    AQL: (query, values) => queries.run(textOf(query, currentRequest()?.config ?? latestConfig), values),
    joiAliases: () => aliasesOf(service.require('joi') as Joi),
  }
}

function createCollections({ context }: Service, { collections = {} }: ObjectConfig): void {
  for (const [name, { type, indexes = [] }] of Object.entries(collections)) {
    const collection = ensureCollection(context.collectionName(name), type)
    for (const index of indexes) collection.ensureIndex(index)
  }
}

function aliasesOf(joi: Joi): Record<string, () => unknown> {
  const boolean = joi.boolean.bind(joi)
  const number = joi.number.bind(joi)
  const object = joi.object.bind(joi)
  const string = joi.string.bind(joi)
  const int = (): unknown => number().integer()
  const array = joi.array.bind(joi)
  return {
    any: joi.any.bind(joi),
    array,
    boolean,
    bool: boolean,
    number,
    num: number,
    float: number,
    int,
    object,
    obj: object,
    string,
    str: string,
  }
}
