import { defineCommand } from '../command.js'
import { flag, splitAssignment, usageError } from '../flags.js'
import { runServer } from '../run-server.js'
import { DEFAULT_DATA_FOLDER, SERVER_FLAGS } from '../server-flags.js'

function parseMount(text: string): [mount: string, folder: string] {
  const [mount, folder] = splitAssignment(text)
  if (!mount || !folder) throw usageError(`--mount must be /path=DIR, not '${text}'`)
  return [mount, folder]
}

export const serve = defineCommand({
  details:
    `The data is kept in ./${DEFAULT_DATA_FOLDER} unless a flag says otherwise. Without --root-password, the first\n` +
    'start makes a password, prints it once and keeps it where client commands on this machine find it.',
  flags: {
    mount: flag.list('/path=DIR', 'Install the service in DIR at /path, or upgrade it if it has changed'),
    ...SERVER_FLAGS,
  },
  examples: [
    'reynard serve --mount /todo=./service',
    'reynard serve --temp --no-auth --port 0',
    'REYNARD_ROOT_PASSWORD=secret reynard serve --host 0.0.0.0 --data /var/lib/reynard',
  ],
  run({ mount, ...flags }) {
    const mounts = mount.map(parseMount)
    return runServer(flags, {
      async prepare(server) {
        for (const [path, folder] of mounts) await server.mount(path, folder)
        return mounts.map(([path]) => path)
      },
    })
  },
})
