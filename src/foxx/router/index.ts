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
export { ServiceRouter } from './service-router.js'
