import type { ModuleTable } from '../modules/index.js'
import { createOAuth1Client } from './auth/oauth1.js'
import { createOAuth2Client } from './auth/oauth2.js'
import { createAuth } from './auth/passwords.js'
import { createGraphQLRouter } from './graphql/index.js'
import type { GraphQLLibrary } from './graphql/library.js'
import { createObjectFoxx } from './object/index.js'
import { createRouter } from './router/index.js'
import type { Service } from './service/service.js'
import { collectionStorage } from './sessions/collection-storage.js'
import { jwtStorage } from './sessions/jwt-storage.js'
import { sessionsMiddleware } from './sessions/middleware.js'
import { cookieTransport, headerTransport } from './sessions/transports.js'

/** Each service gets a function of its own, so that what it attaches to one stays with it. */
const exporting =
  <Args extends unknown[]>(create: (...args: Args) => unknown) =>
  () =>
    function (...args: Args): unknown {
      return create(...args)
    }

/** The modules with which a service builds its routes. */
export const frameworkModules = (service: Service): ModuleTable => ({
  '@arangodb/foxx/auth': exporting(createAuth),
  '@arangodb/foxx/graphql': exporting((options: Parameters<typeof createGraphQLRouter>[0]) =>
    createGraphQLRouter(options, () => service.require('graphql-sync') as GraphQLLibrary),
  ),
  '@arangodb/foxx/oauth1': exporting(createOAuth1Client),
  '@arangodb/foxx/oauth2': exporting(createOAuth2Client),
  '@arangodb/foxx/router': exporting(createRouter),
  '@arangodb/foxx/sessions': exporting(sessionsMiddleware),
  '@arangodb/foxx/sessions/storages/collection': exporting(collectionStorage),
  '@arangodb/foxx/sessions/storages/jwt': exporting(jwtStorage),
  '@arangodb/foxx/sessions/transports/cookie': exporting(cookieTransport),
  '@arangodb/foxx/sessions/transports/header': exporting(headerTransport),
  'object-foxx': () => createObjectFoxx(service),
})
