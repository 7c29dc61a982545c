import type { CommandEntry } from '../../command.js'

export const SERVICE_COMMANDS: Readonly<Record<string, CommandEntry>> = {
  init: { summary: 'Write a new service with its tests', load: async () => (await import('./init.js')).init },
  install: { summary: 'Install a service', load: async () => (await import('./deploy.js')).install },
  upgrade: {
    summary: 'Put a new version of a service in place, and keep its settings',
    load: async () => (await import('./deploy.js')).upgrade,
  },
  replace: {
    summary: 'Tear a service down and install another in its place',
    load: async () => (await import('./deploy.js')).replace,
  },
  uninstall: {
    summary: 'Tear a service down and remove it',
    load: async () => (await import('./deploy.js')).uninstall,
  },
  list: { summary: 'List the installed services', load: async () => (await import('./inspect.js')).list },
  config: {
    summary: "Show or change a service's configuration",
    load: async () => (await import('./settings.js')).config,
  },
  deps: {
    summary: "Show or assign a service's dependencies",
    load: async () => (await import('./settings.js')).deps,
  },
  run: { summary: 'Run a script of a service', load: async () => (await import('./run.js')).run },
  test: { summary: "Run a service's tests", load: async () => (await import('./test.js')).test },
  logs: { summary: "Show or search a service's log", load: async () => (await import('./inspect.js')).logs },
  download: {
    summary: 'Save an installed service as a zip file',
    load: async () => (await import('./inspect.js')).download,
  },
  development: {
    summary: 'Put a service in development mode',
    load: async () => (await import('./deploy.js')).development,
  },
  production: {
    summary: 'Put a service back in production mode',
    load: async () => (await import('./deploy.js')).production,
  },
  search: { summary: 'List the services of a store', load: async () => (await import('./store.js')).search },
  'foxx-manager': {
    summary: "Manage services with the verbs of ArangoDB 2.x's foxx-manager",
    load: async () => (await import('./foxx-manager.js')).foxxManager,
  },
}
