import { realpathSync, statSync } from 'node:fs'
import { basename } from 'node:path'
import type { Server } from '../../server/server.js'
import { arangoError, messageOf } from '../../values/errors.js'
import { defineCommand } from '../command.js'
import { flag, type Flag } from '../flags.js'
import { runServer } from '../run-server.js'
import { SERVER_FLAGS, storageFlagsIn } from '../server-flags.js'
import { watchFolder } from '../watch-folder.js'

const DEFAULT_INSPECT_PORT = 9229

const inspect: Flag<number | undefined> = {
  help: `Take a debugger on port ${DEFAULT_INSPECT_PORT}, or on another with --inspect=PORT`,
  read: (texts, source) =>
    texts.at(-1) === 'true' ? DEFAULT_INSPECT_PORT : flag.number('', '').read(texts, source),
}

/** One worker, so that every request meets the breakpoints, and no time limit while it is paused. */
const WHILE_DEBUGGING = { workers: 1, maxWorkers: 1, requestTimeout: 0 }

function realFolder(path: string): string {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return realpathSync(path)
  throw arangoError('SERVICE_SOURCE_NOT_FOUND', `${path} is not a folder`)
}

const mountFor = (folder: string): string =>
  `/${
    basename(folder)
      .replace(/[^\w-]+/g, '-')
      .replace(/^[_-]+/, '') || 'service'
  }`

/** A service that does not load is no reason to stop: the next save may mend it. */
async function load(server: Server, mount: string, folder: string): Promise<void> {
  try {
    await server.mount(mount, folder, { development: true })
    server.log('info', 'general', `loaded ${mount}`)
  } catch (error) {
    server.log('error', 'general', `${mount} does not load: ${messageOf(error)}`)
  }
}

export const dev = defineCommand({
  args: ['DIR'],
  details:
    'Each request is logged with its queries and their times, and a browser gets a page with the code of\n' +
    'a fault. The data is gone when the server stops, unless a flag says where to keep it.',
  flags: {
    mount: flag.text('/path', "Where the service answers (default: the folder's name)"),
    inspect,
    ...SERVER_FLAGS,
  },
  examples: ['reynard dev ./todo', 'reynard dev . --mount /api --inspect', 'reynard dev . --data ../data'],
  async run({ mount: givenMount, inspect: inspectPort, ...flags }, path) {
    const folder = realFolder(path)
    const mount = givenMount ?? mountFor(folder)
    let stopWatching = (): void => {}
    await runServer(
      { ...flags, temp: flags.temp || storageFlagsIn(flags).length === 0 },
      {
        options: {
          workers: flags.workers ?? 1,
          development: { folder, inspectPort },
          ...(inspectPort !== undefined && WHILE_DEBUGGING),
        },
        async prepare(server) {
          stopWatching = watchFolder(folder, realpathSync(server.storage.handle.folder), () =>
            load(server, mount, folder),
          )
          await load(server, mount, folder)
          return [mount]
        },
      },
    ).finally(() => stopWatching())
  },
})
