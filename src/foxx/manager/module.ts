import { expectObject } from '../../modules/arguments.js'
import { currentScope } from '../../modules/scope.js'
import { arangoError } from '../../values/errors.js'
import type { ServiceSource } from '../bundle/source.js'
import { routeListOf } from '../legacy/route-list.js'
import type { ServiceRegistry } from '../registry.js'
import type { Runtime } from '../runtime.js'
import type { Service } from '../service/service.js'
import type { SettingKind } from '../service/settings.js'
import { andThen } from '../steps.js'
import { reporterNamed } from '../testing/reporters.js'
import type { InstallOptions, ServiceManager } from './manager.js'

type SettingOptions = Pick<InstallOptions, SettingKind> & { replace?: boolean }

/** The exports of `@arangodb/foxx/manager`. Each call acts on the database of the code that makes it. */
export function createManagerModule(runtime: Runtime): object {
  const registry = (): ServiceRegistry => runtime.registry(currentScope().database)
  const reader = (): ServiceManager => runtime.manager(currentScope().database)
  const writer = (): ServiceManager => {
    const { backend, database } = currentScope()
    if (backend.user === undefined || backend.users.accessLevel(backend.user, database) === 'rw')
      return reader()
    throw arangoError('FORBIDDEN', 'managing services needs write access to the database')
  }
  const lookup = (mount: string): Service => registry().service(mount)
  const mountPoints = (): string[] =>
    registry()
      .records()
      .map(({ mount }) => mount)
  const requireService = (mount: string): unknown => {
    const service = lookup(`/${mount.replace(/^\/+|\/+$/g, '')}`)
    return andThen(service.start(), () => service.exports)
  }
  const runScript = (name: string, mount: string, argv: unknown = []): unknown =>
    reader().runScript(mount, name, [argv].flat(), currentScope().backend.user)
  const runIfDefined = (name: string) => (mount: string) =>
    andThen(name in lookup(mount).manifest.scripts ? runScript(name, mount) : undefined, () =>
      reader().describe(mount),
    )
  const deployer =
    (action: 'install' | 'replace' | 'upgrade') =>
    (source: ServiceSource, mount: string, options?: InstallOptions) =>
      writer()[action](mount, source, options)
  const getter = (kind: SettingKind) => (mount: string, options?: { simple?: boolean }) => {
    const settings = reader().settings(mount, kind)
    return options?.simple ? settings.values() : settings.describe()
  }
  const setter =
    (kind: SettingKind) =>
    (mount: string, options: SettingOptions = {}) => {
      const warnings = writer().changeSettings(
        mount,
        kind,
        expectObject(options[kind] ?? {}, kind),
        !!options.replace,
      )
      return Object.keys(warnings).length > 0 ? warnings : undefined
    }

  return {
    install: deployer('install'),
    replace: deployer('replace'),
    upgrade: deployer('upgrade'),
    uninstall(mount: string, options?: InstallOptions) {
      const description = registry().find(mount) && reader().describe(mount)
      return andThen(writer().uninstall(mount, options), () => description)
    },
    setup: runIfDefined('setup'),
    teardown: runIfDefined('teardown'),
    development: (mount: string) => writer().setDevelopment(mount, true),
    production: (mount: string) => writer().setDevelopment(mount, false),
    configuration: getter('configuration'),
    dependencies: getter('dependencies'),
    setConfiguration: setter('configuration'),
    setDependencies: setter('dependencies'),
    configure: setter('configuration'),
    updateDeps: setter('dependencies'),
    scripts: (mount: string) => reader().scripts(mount),
    runScript,
    runTests(mount: string, { reporter, filter }: { reporter?: string; filter?: string } = {}) {
      const { report } = reporterNamed(reporter)
      return andThen(reader().runTests(mount, filter, currentScope().backend.user), report)
    },
    info: (mount: string) => reader().describe(mount),
    readme: (mount: string) => reader().readme(mount),
    list: () => reader().list(),
    listJson: () => mountPoints().map((mount) => reader().describe(mount)),
    installedServices: () => mountPoints().map(lookup),
    mountPoints,
    routes: (mount: string) => andThen(lookup(mount).start(), () => routeListOf(lookup(mount))),
    lookupService: lookup,
    lookupApp: lookup,
    requireService,
    requireApp: requireService,
    commitLocalState: (replace = false) => writer().commit(replace),
  }
}
