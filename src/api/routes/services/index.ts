import { openApiOf, swaggerOf } from '../../../foxx/api-docs/index.js'
import type { InstallOptions, ServiceManager } from '../../../foxx/index.js'
import { accepts } from '../../../foxx/router/packages.js'
import { SETTING_KINDS, type SettingKind } from '../../../foxx/service/settings.js'
import { reporterNamed } from '../../../foxx/testing/reporters.js'
import type { HttpResponse } from '../../../http/message.js'
import { json, noContent } from '../../../http/responses.js'
import { arangoError } from '../../../values/errors.js'
import type { ApiRequest } from '../../request.js'
import type { Route } from '../../route.js'
import { foxxRoute, installRoute, mountOf } from './route.js'
import { readUpload } from './upload.js'

const DEFAULT_LOG_LIMIT = 1000

const flagsOf = (request: ApiRequest): InstallOptions =>
  Object.fromEntries(
    ['development', 'legacy', 'setup', 'teardown', 'force'].map((name) => [name, request.flag(name)]),
  )

const deployment =
  (action: 'install' | 'replace' | 'upgrade', status: number) =>
  async (manager: ServiceManager, request: ApiRequest): Promise<HttpResponse> => {
    const mount = mountOf(request)
    const flags = flagsOf(request)
    if (action !== 'install' && !flags.force) manager.describe(mount)
    const { source, ...settings } = readUpload(request)
    return json(await manager[action](mount, source, { ...flags, ...settings, drain: true }), status)
  }

function settingRoutes(kind: SettingKind): Route[] {
  const change = (replace: boolean) => (manager: ServiceManager, request: ApiRequest) => {
    const mount = mountOf(request)
    const warnings = manager.changeSettings(mount, kind, request.object(), replace)
    const settings = manager.settings(mount, kind)
    if (request.flag('minimal') === false) return json(settings.describe(warnings))
    return json({ values: settings.values(), ...(Object.keys(warnings).length > 0 && { warnings }) })
  }
  return [
    foxxRoute('GET', `/${kind}`, (manager, request) => {
      const settings = manager.settings(mountOf(request), kind)
      return json(request.flag('minimal') ? settings.values() : settings.describe())
    }),
    foxxRoute('PATCH', `/${kind}`, change(false)),
    foxxRoute('PUT', `/${kind}`, change(true)),
  ]
}

async function runScript(manager: ServiceManager, request: ApiRequest): Promise<HttpResponse> {
  const argv = request.http.body.length > 0 ? [request.json()] : []
  return json(
    (await manager.runScript(mountOf(request), request.param('name'), argv, request.http.user)) ?? null,
  )
}

async function runTests(manager: ServiceManager, request: ApiRequest): Promise<HttpResponse> {
  const { report, text } = reporterNamed(request.query('reporter'))
  const run = await manager.runTests(mountOf(request), request.query('filter'), request.http.user)
  const offers = text?.types ?? []
  const type = request.flag('idiomatic')
    ? offers[0]
    : accepts()(request.http).types(['application/json', ...offers])
  if (!text || typeof type !== 'string' || !offers.includes(type)) return json(report(run))
  return { status: 200, headers: { 'content-type': `${type}; charset=utf-8` }, body: text.format(run) }
}

function searchLogs(manager: ServiceManager, request: ApiRequest): HttpResponse {
  const number = (name: string): number | undefined => {
    const text = request.query(name)
    if (text !== undefined && !/^\d+$/.test(text)) {
      throw arangoError('HTTP_BAD_PARAMETER', `the query parameter "${name}" must be a whole number`)
    }
    return text === undefined ? undefined : Number(text)
  }
  return json(
    manager.logs(mountOf(request), {
      message: request.query('search'),
      level: request.query('level')?.toUpperCase(),
      minLevel: request.query('minLevel')?.toUpperCase(),
      sort: request.query('sort') ?? 'desc',
      startTime: number('startTime'),
      endTime: number('endTime'),
      offset: number('offset'),
      limit: number('limit') ?? DEFAULT_LOG_LIMIT,
    }),
  )
}

function download(manager: ServiceManager, request: ApiRequest): HttpResponse {
  const mount = mountOf(request)
  const body = manager.bundle(mount)
  const disposition = `attachment; filename="${mount.slice(1).replaceAll('/', '_')}.zip"`
  return {
    status: 200,
    headers: { 'content-type': 'application/zip', 'content-disposition': disposition },
    body,
  }
}

export const serviceRoutes: Route[] = [
  foxxRoute('GET', '', (manager) => json(manager.list())),
  installRoute('POST', '', deployment('install', 201)),
  foxxRoute('GET', '/service', (manager, request) => json(manager.describe(mountOf(request)))),
  installRoute('PUT', '/service', deployment('replace', 200)),
  installRoute('PATCH', '/service', deployment('upgrade', 200)),
  foxxRoute('DELETE', '/service', async (manager, request) => {
    await manager.uninstall(mountOf(request), flagsOf(request))
    return noContent()
  }),
  ...SETTING_KINDS.flatMap(settingRoutes),
  foxxRoute('GET', '/scripts', (manager, request) => json(manager.scripts(mountOf(request)))),
  foxxRoute('POST', '/scripts/:name', runScript),
  foxxRoute('POST', '/tests', runTests),
  foxxRoute('POST', '/development', async (manager, request) =>
    json(await manager.setDevelopment(mountOf(request), true)),
  ),
  foxxRoute('DELETE', '/development', async (manager, request) =>
    json(await manager.setDevelopment(mountOf(request), false)),
  ),
  foxxRoute('GET', '/readme', (manager, request) => {
    const body = manager.readme(mountOf(request))
    return body === undefined
      ? noContent()
      : { status: 200, headers: { 'content-type': 'text/plain; charset=utf-8' }, body }
  }),
  foxxRoute('GET', '/swagger', async (manager, request) =>
    json(swaggerOf(await manager.started(mountOf(request)))),
  ),
  foxxRoute('GET', '/openapi', async (manager, request) =>
    json(openApiOf(await manager.started(mountOf(request)))),
  ),
  foxxRoute('GET', '/logs', searchLogs),
  foxxRoute('POST', '/download', download),
  foxxRoute('POST', '/commit', (manager, request) => {
    manager.commit(request.flag('replace') ?? false)
    return noContent()
  }),
]
