import { text } from 'node:stream/consumers'
import { CLIENT_FLAGS } from '../../client.js'
import { defineCommand } from '../../command.js'
import { jsonOrText } from '../../flags.js'
import { printJson } from '../../output.js'
import { printColumns, ServiceApi } from './api.js'

export const run = defineCommand({
  args: ['MOUNT', '[SCRIPT]', '[ARGUMENT]'],
  details:
    "Without SCRIPT it lists the service's scripts. ARGUMENT is JSON, or else taken as a string; - reads it from\n" +
    'standard input. What the script exports is printed as JSON.',
  flags: CLIENT_FLAGS,
  examples: ['reynard run /todo setup', `reynard run /mailer send-mail '{"to":"ada@example.com"}'`],
  async run(flags, mount, script?: string, argument?: string) {
    const api = new ServiceApi(flags, mount)
    if (script === undefined) {
      const scripts = await api.json<Record<string, string>>('GET', '/scripts')
      return flags.json ? printJson(scripts) : printColumns(Object.keys(scripts).map((name) => [name]))
    }
    const given = argument === '-' ? await text(process.stdin) : argument
    const body = given === undefined ? undefined : jsonOrText(given)
    printJson(await api.json('POST', `/scripts/${encodeURIComponent(script)}`, { body }))
  },
})
