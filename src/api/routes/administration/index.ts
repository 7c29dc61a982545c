import type { Route } from '../../route.js'
import { asyncJobRoutes } from './async-jobs.js'
import { authenticationRoutes } from './authentication.js'
import { echoRoute } from './echo.js'
import { logRoutes } from './log.js'
import { maintenanceRoutes } from './maintenance.js'
import { metricsRoutes } from './metrics.js'
import { serverRoutes } from './server.js'
import { statisticsRoutes } from './statistics.js'
import { userRoutes } from './users.js'

export const administrationRoutes: Route[] = [
  ...serverRoutes,
  ...authenticationRoutes,
  ...userRoutes,
  ...asyncJobRoutes,
  ...logRoutes,
  ...statisticsRoutes,
  ...metricsRoutes,
  ...maintenanceRoutes,
  echoRoute,
]
