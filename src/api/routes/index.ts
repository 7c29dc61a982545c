import type { Route } from '../route.js'
import { administrationRoutes } from './administration/index.js'
import { consoleRoutes } from './console.js'
import { dataRoutes } from './data/index.js'
import { graphRoutes } from './graphs/index.js'
import { javascriptRoutes } from './javascript/index.js'
import { queryToolRoutes } from './query-tools/index.js'
import { serviceRoutes } from './services/index.js'
import { transferRoutes } from './transfer/index.js'
import { unavailableRoutes } from './unavailable.js'

export const ROUTES: readonly Route[] = [
  ...administrationRoutes,
  ...consoleRoutes,
  ...dataRoutes,
  ...graphRoutes,
  ...javascriptRoutes,
  ...queryToolRoutes,
  ...serviceRoutes,
  ...transferRoutes,
  ...unavailableRoutes,
]
