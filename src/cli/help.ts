import type { Command, CommandEntry } from './command.js'
import { flagOf, variableOf } from './flags.js'

const WIDEST_COLUMN = 36

function columns(rows: [left: string, right: string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length).filter((length) => length <= WIDEST_COLUMN))
  const fit = (left: string): string =>
    left.length > width ? `${left}\n${' '.repeat(width + 2)}` : left.padEnd(width)
  return rows.map(([left, right]) => `  ${fit(left)}  ${right}`).join('\n')
}

const paragraphs = (...parts: (string | undefined | false)[]): string => parts.filter(Boolean).join('\n\n')

export const overview = (commands: Readonly<Record<string, CommandEntry>>): string =>
  paragraphs(
    "Reynard runs ArangoDB's Foxx services, AQL and HTTP API on Node.js.",
    'Usage: reynard COMMAND [flags]',
    `Commands:\n${columns(Object.entries(commands).map(([name, { summary }]) => [name, summary]))}`,
    "Run 'reynard COMMAND --help' for a command's flags and examples, and 'reynard --version' for the version.",
  )

export function commandHelp(name: string, summary: string, command: Command): string {
  const flags = Object.entries(command.flags)
  const rows = flags.map(([flagName, { placeholder, help }]): [string, string] => [
    [flagOf(flagName), placeholder].filter(Boolean).join(' '),
    help,
  ])
  const sample = flags[0]?.[0]
  return paragraphs(
    `${summary}.`,
    ['Usage: reynard', name, ...(command.args ?? []), ...(sample ? ['[flags]'] : [])].join(' '),
    command.details,
    sample && `Flags:\n${columns(rows)}`,
    sample && `Every flag has an environment variable: ${flagOf(sample)} is ${variableOf(sample)}.`,
    `Examples:\n${command.examples.map((example) => `  ${example}`).join('\n')}`,
  )
}
