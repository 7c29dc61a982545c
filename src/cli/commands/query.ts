import { buffer } from 'node:stream/consumers'
import { CLIENT_FLAGS, targetOf } from '../client.js'
import { defineCommand } from '../command.js'
import { flag, jsonOrText, splitAssignment, usageError } from '../flags.js'
import { printRows, styleOf } from '../shell/rows.js'
import { Session } from '../shell/session.js'
import { decodeSource, readSource } from '../shell/source.js'

function parseBinding(binding: string): [name: string, value: unknown] {
  const [name, text = ''] = splitAssignment(binding)
  if (name === undefined) throw usageError(`--bind must be NAME=VALUE, not '${binding}'`)
  return [name, name.startsWith('@') ? text : jsonOrText(text)]
}

async function queryTextOf(given: string | undefined, file: string | undefined): Promise<string> {
  if (given !== undefined && file !== undefined) throw usageError('give the query or --file, not both')
  if (file !== undefined) return readSource(file)
  if (given !== undefined && given !== '-') return given
  if (given === undefined && process.stdin.isTTY) throw usageError('AQL is missing')
  return decodeSource(await buffer(process.stdin))
}

export const query = defineCommand({
  args: ['[AQL]'],
  details:
    'Without AQL, the query is read from standard input. A terminal gets a table, and a pipe a JSON array.',
  flags: {
    bind: flag.list('NAME=VALUE', 'A bind value, as JSON or else as text; @NAME binds a collection'),
    file: flag.text('FILE', 'Read the query from this file'),
    options: flag.object('Query options, such as {"maxRuntime": 10}'),
    lines: flag.switch('Print JSON Lines: one row on each line'),
    explain: flag.switch('Show the plan and do not run the query'),
    profile: flag.switch('Run the query and show where its time went'),
    ...CLIENT_FLAGS,
  },
  examples: [
    "reynard query 'FOR u IN users LIMIT 10 RETURN u'",
    "reynard query 'FOR d IN @@c FILTER d.age > @age RETURN d' --bind @c=users --bind age=30",
    'reynard query --file report.aql --lines > report.jsonl',
  ],
  async run(flags, aql?: string) {
    if (flags.explain && flags.profile) throw usageError('give only one of --explain and --profile')
    const request = {
      query: await queryTextOf(aql, flags.file),
      bindVars: Object.fromEntries(flags.bind.map(parseBinding)),
      options: flags.options ?? {},
    }
    const session = new Session(targetOf(flags))
    if (flags.explain || flags.profile) return session.explain(request, flags)
    await printRows(session.query(request), flags.lines ? 'lines' : styleOf(flags.json))
  },
})
