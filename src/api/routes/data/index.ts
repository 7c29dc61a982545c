import type { Route } from '../../route.js'
import { collectionRoutes } from './collections.js'
import { cursorRoutes } from './cursors.js'
import { databaseRoutes } from './databases.js'
import { documentReadRoutes } from './document-reads.js'
import { documentWriteRoutes } from './document-writes.js'
import { importRoutes } from './import.js'
import { indexRoutes } from './indexes.js'
import { streamTransactionRoutes } from './stream-transactions.js'

export const dataRoutes: Route[] = [
  ...databaseRoutes,
  ...collectionRoutes,
  ...documentReadRoutes,
  ...documentWriteRoutes,
  ...indexRoutes,
  ...importRoutes,
  ...cursorRoutes,
  ...streamTransactionRoutes,
]
