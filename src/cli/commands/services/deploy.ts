import { isRemoteSource, readLocalSource } from '../../../foxx/bundle/source.js'
import type { ServiceDescription } from '../../../foxx/manager/descriptions.js'
import { formatMultipart } from '../../../foxx/router/multipart.js'
import { SETTING_KINDS } from '../../../foxx/service/settings.js'
import { CLIENT_FLAGS } from '../../client.js'
import { defineCommand, type Command } from '../../command.js'
import { flag, type Flags, type FlagValues } from '../../flags.js'
import { printable, printJson, report } from '../../output.js'
import { DEFAULT_DATA_FOLDER } from '../../server-flags.js'
import { readAssignments, ServiceApi } from './api.js'
import { readSettings } from './settings.js'
import { sourceInStore, storeFlag } from './store.js'
import { generateBundle } from './template.js'

const FLAGS = {
  config: flag.list('NAME=VALUE', 'Set a configuration value'),
  dep: flag.list('NAME=/mount', 'Assign a dependency; separate several mounts by commas'),
  development: flag.switch('Start in development mode'),
  legacy: flag.switch('Run it as a Foxx 2.x service, whatever its manifest looks like'),
  noSetup: flag.switch('Do not run the setup script'),
  remote: flag.switch("SOURCE is a path on the server's machine"),
  store: storeFlag,
  generate: flag.object('For EMPTY: its name, author, description, license and collectionNames'),
  ...CLIENT_FLAGS,
}

const force = flag.switch('Install the service if there is none at MOUNT')
const noTeardown = flag.switch('Do not run the teardown script')

const DETAILS =
  'SOURCE is a folder, a zip file or a JavaScript file. A folder is sent without what its .foxxignore lists.\n' +
  'A URL or git:user/repo:ref is fetched by the server, which must have --allow-install-from-remote.\n' +
  'EMPTY is a generated service. With --store, SOURCE may be NAME or NAME:VERSION.'

/** The bundle to send, or the name of a source that the server reads itself. */
async function resolveSource(flags: FlagValues<typeof FLAGS>, source: string): Promise<Buffer | string> {
  if (flags.remote || isRemoteSource(source)) return source
  if (source === 'EMPTY') return generateBundle(flags.generate ?? {})
  if (flags.store !== undefined && /^[\w-]+(:|$)/.test(source)) return sourceInStore(flags.store, source)
  return readLocalSource(source, { excluded: [DEFAULT_DATA_FOLDER], forUpload: true })
}

function formOf(
  flags: FlagValues<typeof FLAGS>,
  source: Buffer | string,
): { body: Buffer; headers: Record<string, string> } {
  const part = (name: string, value: unknown): { headers: Record<string, string>; data: Buffer } => {
    const isFile = Buffer.isBuffer(value)
    return {
      headers: { 'content-disposition': `form-data; name="${name}"${isFile ? '; filename="source"' : ''}` },
      data: isFile ? value : Buffer.from(JSON.stringify(value)),
    }
  }
  const { boundary, data } = formatMultipart([
    part('configuration', readAssignments(flags.config)),
    part('dependencies', readAssignments(flags.dep, { lists: true })),
    part('source', source),
  ])
  return { body: data, headers: { 'content-type': `multipart/form-data; boundary=${boundary}` } }
}

interface Deployment<Extra extends Flags> {
  method: string
  path: string
  /** What is reported afterwards. */
  done: string
  flags: Extra
  query(flags: FlagValues<Extra>): Record<string, boolean>
  examples: string[]
}

const deployCommand = <Extra extends Flags>(deployment: Deployment<Extra>): Command =>
  defineCommand({
    args: ['MOUNT', 'SOURCE'],
    details: DETAILS,
    flags: { ...deployment.flags, ...FLAGS } as typeof FLAGS,
    examples: deployment.examples,
    async run(flags, mount, source) {
      const api = new ServiceApi(flags, mount)
      const query = {
        development: flags.development || undefined,
        legacy: flags.legacy,
        setup: !flags.noSetup,
        ...deployment.query(flags as FlagValues<Extra>),
      }
      const service = await api.json<ServiceDescription>(deployment.method, deployment.path, {
        query,
        ...formOf(flags, await resolveSource(flags, source)),
      })
      if (flags.json) return printJson(service)
      report(`${deployment.done} ${api.url}`)
      for (const warning of service.warnings ?? []) report(printable(warning))
      await reportMissingSettings(api)
    },
  })

async function reportMissingSettings(api: ServiceApi): Promise<void> {
  for (const kind of SETTING_KINDS) {
    const missing = (await readSettings(api, kind)).filter(
      ([, { required, current }]) => required && current === undefined,
    )
    if (missing.length === 0) continue
    const command = `reynard ${kind === 'configuration' ? 'config' : 'deps'} ${api.mount}`
    report(`It answers 503 until you run: ${command} ${missing.map(([name]) => `${name}=...`).join(' ')}`)
  }
}

export const install = deployCommand({
  method: 'POST',
  path: '',
  done: 'Installed',
  flags: {},
  query: () => ({}),
  examples: [
    'reynard install /todo ./service',
    'reynard install /shop shop.zip --config currency=EUR --dep auth=/auth',
  ],
})

export const upgrade = deployCommand({
  method: 'PATCH',
  path: '/service',
  done: 'Upgraded',
  flags: { force, teardown: flag.switch("Run the old version's teardown script") },
  query: (flags) => ({ force: flags.force, teardown: flags.teardown }),
  examples: ['reynard upgrade /todo ./service', 'reynard upgrade /todo ./service --force'],
})

export const replace = deployCommand({
  method: 'PUT',
  path: '/service',
  done: 'Replaced',
  flags: { force, noTeardown },
  query: (flags) => ({ force: flags.force, teardown: !flags.noTeardown }),
  examples: ['reynard replace /todo ./other-service'],
})

export const uninstall = defineCommand({
  args: ['MOUNT'],
  flags: { noTeardown, force: flag.switch('Go on if the teardown script fails'), ...CLIENT_FLAGS },
  examples: ['reynard uninstall /todo', 'reynard uninstall /todo --no-teardown'],
  async run(flags, mount) {
    await new ServiceApi(flags, mount).json('DELETE', '/service', {
      query: { teardown: !flags.noTeardown, force: flags.force },
    })
    if (flags.json) printJson({ mount })
    else report(`Uninstalled ${mount}`)
  },
})

const modeCommand = (mode: 'development' | 'production', details: string): Command =>
  defineCommand({
    args: ['MOUNT'],
    details,
    flags: CLIENT_FLAGS,
    examples: [`reynard ${mode} /todo`],
    async run(flags, mount) {
      const method = mode === 'development' ? 'POST' : 'DELETE'
      const service = await new ServiceApi(flags, mount).json<ServiceDescription>(method, '/development')
      if (flags.json) printJson(service)
      else report(`${mount} is in ${mode} mode; its files are at ${service.path}`)
    },
  })

export const development = modeCommand(
  'development',
  'The service is reloaded when its files on the server change, and its errors show stack traces to any client.',
)

export const production = modeCommand('production', "What was changed in the service's files is kept.")
