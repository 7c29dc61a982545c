import type { CommandEntry } from '../command.js'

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
}
