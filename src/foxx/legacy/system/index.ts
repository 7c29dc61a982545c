import { createAuth } from '../../auth/passwords.js'
import type { ModuleTable } from '../../../modules/index.js'
import { createSessionsService } from './sessions.js'
import { createUsersService } from './users.js'

function createSimpleAuthService(): object {
  const { create, verify } = createAuth()
  return { auth: { hashPassword: create, verifyPassword: verify } }
}

/** The exports of the services that every 2.x server had, by mount. They have no routes. */
export const SYSTEM_SERVICES: ModuleTable = {
  '/_system/sessions': createSessionsService,
  '/_system/simple-auth': createSimpleAuthService,
  '/_system/users': createUsersService,
}
