import type { Route } from '../../route.js'
import { changeRoutes } from './changes.js'
import { simpleQueryRoutes } from './simple-queries.js'
import { taskRoutes } from './tasks.js'
import { transactionRoutes } from './transaction.js'

export const javascriptRoutes: Route[] = [
  ...transactionRoutes,
  ...taskRoutes,
  ...simpleQueryRoutes,
  ...changeRoutes,
]
