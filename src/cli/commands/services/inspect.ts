import { writeFileSync } from 'node:fs'
import type { LogEntry } from '../../../foxx/logs/search.js'
import type { ServiceSummary } from '../../../foxx/manager/descriptions.js'
import { CLIENT_FLAGS } from '../../client.js'
import { defineCommand } from '../../command.js'
import { flag } from '../../flags.js'
import { print, printable, printJson, report } from '../../output.js'
import { asText, printColumns, ServiceApi } from './api.js'

export const list = defineCommand({
  flags: { development: flag.switch('Only those in development mode'), ...CLIENT_FLAGS },
  examples: ['reynard list', 'reynard list --database shop --json'],
  async run(flags) {
    const all = await new ServiceApi(flags).json<ServiceSummary[]>('GET', '', {
      query: { excludeSystem: true },
    })
    const services = all.filter(({ development }) => development || !flags.development)
    if (flags.json) return printJson(services)
    if (services.length === 0)
      return report(
        `No service is ${flags.development ? 'in development mode' : 'installed'} in ${flags.database}.`,
      )
    const rows = services.map(({ mount, name, version, development, legacy }) => [
      mount,
      name ?? '-',
      asText(version ?? '-'),
      `${development ? 'development' : 'production'}${legacy ? ', 2.x' : ''}`,
    ])
    printColumns([['MOUNT', 'NAME', 'VERSION', 'MODE'], ...rows])
  },
})

export const logs = defineCommand({
  args: ['MOUNT', '[TEXT]'],
  details: 'With TEXT, only the entries that hold it.',
  flags: {
    level: flag.choice(['trace', 'debug', 'info', 'warn', 'error'], 'The lowest level to show'),
    limit: flag.or(flag.number('N', 'How many of the latest entries to show'), 100),
    ...CLIENT_FLAGS,
  },
  examples: ['reynard logs /todo', 'reynard logs /todo timeout --level warn'],
  async run(flags, mount, search) {
    const query = { search, minLevel: flags.level, limit: flags.limit }
    const entries = (await new ServiceApi(flags, mount).json<LogEntry[]>('GET', '/logs', { query })).reverse()
    if (flags.json) return printJson(entries)
    for (const { time, level, message } of entries) {
      print(printable(`${new Date(time).toISOString()} ${level} ${message}`))
    }
  },
})

export const download = defineCommand({
  args: ['MOUNT', 'FILE'],
  details: 'FILE must not exist yet.',
  flags: CLIENT_FLAGS,
  examples: ['reynard download /todo todo.zip'],
  async run(flags, mount, file) {
    writeFileSync(file, await new ServiceApi(flags, mount).bytes('POST', '/download'), { flag: 'wx' })
    report(`Wrote ${file}`)
  },
})
