import type { SettingKind } from '../../../foxx/service/settings.js'
import { CLIENT_FLAGS } from '../../client.js'
import { defineCommand, type Command } from '../../command.js'
import { flag } from '../../flags.js'
import { printable, printJson, report } from '../../output.js'
import { asText, printColumns, readAssignments, ServiceApi } from './api.js'

interface Setting {
  type?: string
  required: boolean
  description?: string
  current?: unknown
}

export const readSettings = async (api: ServiceApi, kind: SettingKind): Promise<[string, Setting][]> =>
  Object.entries(await api.json<Record<string, Setting>>('GET', `/${kind}`))

function shown({ type, required, current }: Setting): string {
  if (current === undefined) return required ? '(missing)' : '(not set)'
  return type === 'password' ? '(hidden)' : asText(current)
}

const settingsCommand = (kind: SettingKind, examples: string[]): Command =>
  defineCommand({
    args: ['MOUNT', '[NAME=VALUE...]'],
    details: 'Without values it shows the present ones. An empty value removes what was set.',
    flags: { reset: flag.switch('Remove every value that is not given'), ...CLIENT_FLAGS },
    examples,
    async run(flags, mount, ...pairs) {
      const api = new ServiceApi(flags, mount)
      const body = readAssignments(pairs, { lists: kind === 'dependencies' })
      const { warnings = {} } =
        pairs.length > 0 || flags.reset
          ? await api.json<{ warnings?: Record<string, string> }>(flags.reset ? 'PUT' : 'PATCH', `/${kind}`, {
              body,
            })
          : {}
      const settings = await readSettings(api, kind)
      if (flags.json)
        printJson(Object.fromEntries(settings.map(([name, { current }]) => [name, current ?? null])))
      else printColumns(settings.map(([name, setting]) => [name, shown(setting), setting.description ?? '']))
      for (const [name, warning] of Object.entries(warnings))
        report(printable(`reynard: "${name}" ${warning}`))
      return Object.keys(warnings).length > 0 ? 1 : 0
    },
  })

export const config = settingsCommand('configuration', [
  'reynard config /shop',
  'reynard config /shop currency=EUR pageSize=50',
])

export const deps = settingsCommand('dependencies', [
  'reynard deps /shop',
  'reynard deps /shop auth=/auth mailers=/mail,/sms',
])
