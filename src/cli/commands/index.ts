import type { CommandEntry } from '../command.js'

/** In the order of the help. */
export const COMMANDS: Readonly<Record<string, CommandEntry>> = {
  serve: {
    summary: 'Run the server',
    load: async () => (await import('./serve.js')).serve,
  },
}
