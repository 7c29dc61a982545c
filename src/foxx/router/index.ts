export type { TypeHandler } from './body-types.js'
export type { Endpoint } from './endpoint.js'
export type { FoxxRequest } from './request.js'
export type { FoxxResponse } from './response.js'
export {
  createRouter,
  Router,
  type Handler,
  type Middleware,
  type MiddlewareFactory,
  type Next,
} from './router.js'
export { ServiceRouter, type RouterContext, type RouterHost } from './service-router.js'
