import type { CommandEntry } from '../command.js'
import { SERVICE_COMMANDS } from './services/index.js'

/** In the order of the help. */
export const COMMANDS: Readonly<Record<string, CommandEntry>> = {
  serve: {
    summary: 'Run the server',
    load: async () => (await import('./serve.js')).serve,
  },
  dev: {
    summary: 'Run a service from its folder, and reload it on each save',
    load: async () => (await import('./dev.js')).dev,
  },
  ...SERVICE_COMMANDS,
  check: {
    summary: 'Tell whether a service will run, without running it',
    load: async () => (await import('./check.js')).check,
  },
  import: {
    summary: 'Load a JSON, JSON Lines, CSV or TSV file into a collection',
    load: async () => (await import('./import.js')).importCommand,
  },
  export: {
    summary: 'Write a collection or a query result as JSON, JSON Lines, CSV or TSV',
    load: async () => (await import('./export.js')).exportCommand,
  },
  dump: {
    summary: 'Write a database to a folder, in the format of arangodump',
    load: async () => (await import('./dump.js')).dump,
  },
  restore: {
    summary: 'Load a dump that arangodump or Reynard made',
    load: async () => (await import('./restore.js')).restore,
  },
  backup: {
    summary: 'Save all databases of a running server as one archive',
    load: async () => (await import('./backup.js')).backup,
  },
  verify: {
    summary: 'Check the stored data, and each index against the documents',
    load: async () => (await import('./verify.js')).verify,
  },
  migrate: {
    summary: 'Copy everything from a running ArangoDB or Reynard server',
    load: async () => (await import('./migrate.js')).migrate,
  },
  query: {
    summary: 'Run an AQL query',
    load: async () => (await import('./query.js')).query,
  },
  shell: {
    summary: 'Type JavaScript and AQL, or run a script',
    load: async () => (await import('./shell.js')).shell,
  },
}
