import { stringifyJson } from '../../../values/json.js'
import { isObject } from '../../../values/value.js'
import { CLIENT_FLAGS } from '../../client.js'
import { defineCommand, type CommandEntry } from '../../command.js'
import { parseObject, readCommandLine, usageError } from '../../flags.js'
import { print } from '../../output.js'
import { asText, readAssignments } from './api.js'
import { SERVICE_COMMANDS } from './index.js'
import { storeFlag } from './store.js'

type Options = Record<string, unknown>

interface Verb {
  /** The arguments that come before the options. */
  readonly args: readonly string[]
  /** Gives the command line of `reynard` that does the same. */
  translate(args: string[], options: Options): string[]
}

const pairsOf = (values: unknown): string[] =>
  Object.entries(isObject(values) ? values : {}).map(([name, value]) => `${name}=${asText(value)}`)

const when = (option: unknown, value: boolean, flag: string): string[] =>
  asText(option) === String(value) ? [flag] : []

const deployment = (command: string, own: (options: Options) => string[]): Verb => ({
  args: ['SOURCE', 'MOUNT'],
  translate: ([source = '', mount = ''], options) => [
    ...[command, mount, source, `--generate=${stringifyJson(options)}`],
    // foxx-manager took an option that it did not know for configuration.
    ...[...pairsOf(options), ...pairsOf(options.configuration)].map((pair) => `--config=${pair}`),
    ...pairsOf(options.dependencies).map((pair) => `--dep=${pair}`),
    ...when(options.setup, false, '--no-setup'),
    ...when(options.development, true, '--development'),
    ...own(options),
  ],
})

const withoutTeardown = ({ teardown }: Options): string[] => when(teardown, false, '--no-teardown')

const plain = (args: string[], command: string, ...rest: string[]): Verb => ({
  args,
  translate: (given) => [command, ...given, ...rest],
})

const settings = (command: string, kind: string): Verb => ({
  args: ['MOUNT'],
  translate: (mount, options) => [
    command,
    ...mount,
    ...pairsOf(isObject(options[kind]) ? options[kind] : options),
  ],
})

const VERBS: Record<string, Verb> = {
  install: deployment('install', () => []),
  replace: deployment('replace', withoutTeardown),
  upgrade: deployment('upgrade', ({ teardown }) => when(teardown, true, '--teardown')),
  update: deployment('upgrade', () => ['--no-setup']),
  uninstall: {
    args: ['MOUNT'],
    translate: (mount, options) => [
      'uninstall',
      ...mount,
      ...withoutTeardown(options),
      ...when(options.force, true, '--force'),
    ],
  },
  list: plain([], 'list'),
  installed: plain([], 'list'),
  listDevelopment: plain([], 'list', '--development'),
  development: plain(['MOUNT'], 'development'),
  production: plain(['MOUNT'], 'production'),
  configuration: plain(['MOUNT'], 'config'),
  configure: settings('config', 'configuration'),
  dependencies: plain(['MOUNT'], 'deps'),
  'set-dependencies': settings('deps', 'dependencies'),
  scripts: plain(['MOUNT'], 'run'),
  run: plain(['MOUNT', 'SCRIPT', '[ARGUMENT]'], 'run'),
  setup: plain(['MOUNT'], 'run', 'setup'),
  teardown: plain(['MOUNT'], 'run', 'teardown'),
  tests: {
    args: ['MOUNT'],
    translate: (mount, { reporter = 'spec' }) => ['test', ...mount, `--reporter=${asText(reporter)}`],
  },
  available: plain([], 'search'),
  search: plain(['TEXT'], 'search'),
  info: plain(['NAME'], 'search'),
}

const usageOf = ([name, { args }]: [string, Verb]): string => [name, ...args].join(' ')

const VERB_LIST = Object.entries(VERBS)
  .map((verb) => `  ${usageOf(verb)}`)
  .join('\n')

export const foxxManager = defineCommand({
  args: ['VERB', '[ARGUMENT...]'],
  details: `Options follow the arguments, as NAME=VALUE or as one JSON object. The verbs are:\n${VERB_LIST}`,
  flags: { store: storeFlag, ...CLIENT_FLAGS },
  examples: [
    `reynard foxx-manager install EMPTY /shop '{"name":"shop","collectionNames":["orders"]}'`,
    'reynard foxx-manager uninstall /shop teardown=false',
  ],
  async run(common, name, ...given) {
    if (name === 'help') return print(VERB_LIST)
    const verb = Object.hasOwn(VERBS, name) ? VERBS[name] : undefined
    if (!verb) throw usageError(`unknown verb '${name}'`)
    if (given.length < verb.args.filter((arg) => !arg.startsWith('[')).length) {
      throw usageError(`expected ${usageOf([name, verb])}`)
    }
    const rest = given.slice(verb.args.length)
    const options =
      rest.length === 1 && rest[0]?.startsWith('{') ? parseObject(rest[0]) : readAssignments(rest)
    if (!options) throw usageError(`expected a JSON object, not '${rest[0]}'`)
    const [target = '', ...args] = verb.translate(given.slice(0, verb.args.length), options)
    const command = await (SERVICE_COMMANDS[target] as CommandEntry).load()
    const { flags, positionals } = readCommandLine(command.flags, args, {})
    return command.run({ ...flags, ...common }, ...positionals)
  },
})
