import { ArangoError, isError } from '../values/errors.js'
import { closestName } from '../values/suggest.js'
import { ARANGODB_VERSION, REYNARD_VERSION } from '../values/version.js'
import type { Command } from './command.js'
import { COMMANDS } from './commands/index.js'
import { readCommandLine, usageError } from './flags.js'
import { commandHelp, overview } from './help.js'
import { print, printable, report } from './output.js'

const USAGE_STATUS = 2

const isHelpFlag = (arg: string): boolean => arg === '--help' || arg === '-h'

function checkArguments({ args = [] }: Command, given: string[]): void {
  const missing = args.slice(given.length).find((name) => !name.startsWith('['))
  if (missing) throw usageError(`${missing} is missing`)
  if (given.length > args.length && !args.at(-1)?.includes('...')) {
    throw usageError(`unexpected argument '${given[args.length]}'`)
  }
}

async function dispatch([name = '--help', ...args]: string[]): Promise<number | void> {
  if (name === '--version' || name === '-v')
    return print(`${REYNARD_VERSION} (ArangoDB ${ARANGODB_VERSION} API)`)
  if (name === 'help' || isHelpFlag(name)) {
    return args[0] === undefined ? print(overview(COMMANDS)) : dispatch([args[0], '--help'])
  }
  if (!Object.hasOwn(COMMANDS, name)) {
    const closest = closestName(name, Object.keys(COMMANDS))
    throw usageError(`unknown command '${name}'${closest ? `; did you mean '${closest}'?` : ''}`)
  }
  const entry = COMMANDS[name]!
  const command = await entry.load()
  const beforeRest = args.includes('--') ? args.slice(0, args.indexOf('--')) : args
  if (beforeRest.some(isHelpFlag)) return print(commandHelp(name, entry.summary, command))
  const { flags, positionals } = readCommandLine(command.flags, args, process.env)
  checkArguments(command, positionals)
  return command.run(flags, ...positionals)
}

/** A fault of the input or the machine, as opposed to one in this program, which keeps its stack trace. */
const isExpected = (error: unknown): error is Error =>
  error instanceof ArangoError || (error instanceof Error && 'syscall' in error)

/** Runs a command line and gives its exit status. */
export async function main(args: string[]): Promise<number> {
  // A reader such as `head` may leave early.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') throw error
    })
  }
  try {
    return (await dispatch(args)) ?? 0
  } catch (error) {
    if (!isExpected(error)) throw error
    report(`reynard: ${printable(error.message)}`)
    if (!isError(error, 'ILLEGAL_OPTION')) return 1
    const [name = ''] = args
    report(`See 'reynard ${Object.hasOwn(COMMANDS, name) ? `${name} ` : ''}--help'.`)
    return USAGE_STATUS
  }
}
