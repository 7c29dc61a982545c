import { hostname, totalmem, availableParallelism, version as osVersion } from 'node:os'
import { SYSTEM_DATABASE } from '../../../backend/backend.js'
import { ENGINE_DESCRIPTION } from '../../../backend/engine-description.js'
import { SERVICES } from '../../../backend/system-collections.js'
import type { HttpResponse } from '../../../http/message.js'
import { json, noContent, success } from '../../../http/responses.js'
import { time } from '../../../modules/time.js'
import { arangoError, messageOf, notImplemented } from '../../../values/errors.js'
import { timestamp } from '../../../values/time.js'
import { ARANGODB_VERSION, ARANGODB_VERSION_NUMBER, REYNARD_VERSION } from '../../../values/version.js'
import type { ApiRequest } from '../../request.js'
import { route, type Route } from '../../route.js'
import { inSystemDatabase } from '../../system-database.js'

/** Drivers check these. */
const IDENTITY = { server: 'arango', license: 'community', version: ARANGODB_VERSION }

const ROLE = 'SINGLE'

function version(request: ApiRequest): HttpResponse {
  const details = request.flag('details') && {
    architecture: '64bit',
    license: IDENTITY.license,
    mode: 'server',
    role: ROLE,
    host: hostname(),
    platform: process.platform,
    'server-version': ARANGODB_VERSION,
    'reynard-version': REYNARD_VERSION,
    'node-version': process.versions.node,
    'v8-version': process.versions.v8,
    'openssl-version': process.versions.openssl,
  }
  const apis = { apiVersions: ['v0'], deprecatedApiVersions: [], requestedApiVersion: 'v0' }
  return json({ ...IDENTITY, ...apis, ...(details && { details }) })
}

const status = ({ host }: ApiRequest): HttpResponse =>
  json({
    ...IDENTITY,
    pid: process.pid,
    mode: 'server',
    operationMode: 'server',
    foxxApi: host.settings.foxxApi,
    host: hostname(),
    hostname: hostname(),
    serverInfo: {
      progress: { phase: 'in wait', feature: '', recoveryTick: 0 },
      maintenance: false,
      role: ROLE,
      writeOpsEnabled: true,
      readOnly: false,
    },
  })

const supportInfo = (): HttpResponse =>
  json({
    deployment: { type: 'single' },
    host: {
      role: ROLE,
      maintenance: false,
      readOnly: false,
      version: ARANGODB_VERSION,
      build: `Reynard ${REYNARD_VERSION}`,
      license: IDENTITY.license,
      os: osVersion(),
      platform: process.platform,
      physicalMemory: { value: totalmem(), overridden: false },
      numberOfCores: { value: availableParallelism(), overridden: false },
      processStats: { processUptime: process.uptime(), residentSetSize: process.memoryUsage.rss() },
    },
    date: timestamp(Date.now()),
  })

/** Ready means that a worker is free to answer and that it can read from the backend. */
function availability({ host }: ApiRequest): HttpResponse {
  try {
    host.backend.database(SYSTEM_DATABASE).collection(SERVICES).count()
  } catch (cause) {
    host.modules.log('warn', `the backend does not answer: ${messageOf(cause)}`)
    throw arangoError('HTTP_SERVICE_UNAVAILABLE', 'the backend does not answer', { cause })
  }
  return success({ mode: 'default' })
}

function setMode(request: ApiRequest): HttpResponse {
  const { mode } = request.object()
  if (mode === 'readonly') throw notImplemented("the server mode 'readonly'")
  if (mode !== 'default') throw arangoError('HTTP_BAD_PARAMETER', "'mode' must be 'default' or 'readonly'")
  return success({ mode })
}

function endpoints({ host }: ApiRequest): HttpResponse {
  const endpoint = host.modules.endpoint()
  return json(endpoint === undefined ? [] : [{ endpoint }])
}

async function shutDown({ host }: ApiRequest): Promise<HttpResponse> {
  await host.server.shutDown()
  return json('OK')
}

const onlyInCluster = (): never => {
  throw arangoError('HTTP_SERVER_ERROR', 'only a member of a cluster has an id')
}

export const serverRoutes: Route[] = [
  route('ANY', '/_api/version', version),
  route('GET', '/_admin/version', version),
  route('GET', '/_api/engine', () => json(ENGINE_DESCRIPTION)),
  route('GET', '/_api/endpoint', inSystemDatabase(endpoints)),
  route('GET', '/_admin/time', () => success({ time: time() })),
  route('GET', '/_admin/status', status),
  route('GET', '/_admin/support-info', supportInfo, 'server'),
  route('GET', '/_admin/license', () => json({ license: 'none' })),
  route('GET', '/_admin/options-public', ({ host }) =>
    json({ 'database.extended-names': true, 'server.session-timeout': host.settings.sessionTimeout }),
  ),
  route('GET', '/_admin/database/target-version', () =>
    success({ version: String(ARANGODB_VERSION_NUMBER) }),
  ),
  route('GET', '/_admin/server/availability', availability, 'public'),
  route('GET', '/_admin/server/role', () => success({ role: ROLE, mode: 'default' })),
  route('GET', '/_admin/server/id', onlyInCluster),
  route('GET', '/_admin/server/mode', () => success({ mode: 'default' })),
  route('PUT', '/_admin/server/mode', setMode, 'server'),
  // Routes follow every change to a service by themselves.
  route('POST', '/_admin/routing/reload', noContent, 'administer'),
  route('DELETE', '/_admin/shutdown', shutDown, 'server'),
]
