import type { Route } from '../../route.js'
import { monitoringRoutes } from './monitoring.js'
import { userFunctionRoutes } from './user-functions.js'

export const queryToolRoutes: Route[] = [...monitoringRoutes, ...userFunctionRoutes]
