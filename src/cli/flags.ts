import { parseArgs } from 'node:util'
import { arangoError, type ArangoError } from '../values/errors.js'
import { parseExactJson } from '../values/json.js'
import { closestName } from '../values/suggest.js'
import { isObject } from '../values/value.js'

export interface Flag<T> {
  readonly help: string
  /** Stands for the value in the help, as in `--port N`. A switch has none. */
  readonly placeholder?: string
  /** Turns what was given, which may be nothing, into the value. `source` is for error messages. */
  read(texts: readonly string[], source: string): T
}

/** By name in camel case: `rootPassword` is `--root-password` and `REYNARD_ROOT_PASSWORD`. */
export type Flags = Readonly<Record<string, Flag<unknown>>>

export type FlagValues<F extends Flags> = { [Name in keyof F]: ReturnType<F[Name]['read']> }

/** A mistake in the command line. It ends the command with status 2 and a pointer to the help. */
export const usageError = (message: string): ArangoError => arangoError('ILLEGAL_OPTION', message)

/** Splits `NAME=VALUE` at the first `=`. Text without a name before one gives nothing. */
export function splitAssignment(text: string): [name?: string, value?: string] {
  const at = text.indexOf('=')
  return at > 0 ? [text.slice(0, at), text.slice(at + 1)] : []
}

const spellingOf = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)

export const flagOf = (name: string): string => `--${spellingOf(name)}`

export const variableOf = (name: string): string =>
  `REYNARD_${spellingOf(name).replaceAll('-', '_').toUpperCase()}`

/** A flag of which the last value counts. `parse` gives undefined for text that is not `expected`. */
function single<T>(
  placeholder: string,
  help: string,
  expected: string,
  parse: (text: string) => T | undefined,
): Flag<T | undefined> {
  return {
    placeholder,
    help,
    read(texts, source) {
      const given = texts.at(-1)
      if (given === undefined) return undefined
      const value = parse(given)
      if (value === undefined) throw usageError(`${source} must be ${expected}, not '${given}'`)
      return value
    },
  }
}

const TRUTH = new Map([
  ...['true', '1', 'yes', 'on'].map((word) => [word, true] as const),
  ...['false', '0', 'no', 'off'].map((word) => [word, false] as const),
])

function parseSize(text: string): number | undefined {
  const [, digits, unit = ''] = /^(\d+) ?(?:([kmg])i?)?b?$/i.exec(text) ?? []
  return digits === undefined ? undefined : Number(digits) * 1024 ** ' kmg'.indexOf(unit.toLowerCase())
}

/** What is not JSON is text, so that `Ada` needs no quotes and `01234` keeps its zero. */
export function jsonOrText(text: string): unknown {
  try {
    return parseExactJson(text)
  } catch {
    return text
  }
}

/** Gives undefined for text that is no JSON object. */
export function parseObject(text: string): Record<string, unknown> | undefined {
  const value = jsonOrText(text)
  return isObject(value) ? value : undefined
}

/** The kinds of flag. One that is not given is undefined, false or empty. */
export const flag = {
  text: (placeholder: string, help: string) => single(placeholder, help, 'text', (text) => text),

  number: (placeholder: string, help: string) =>
    single(placeholder, help, 'a number, 0 or more', (text) =>
      /^\d+(\.\d+)?$/.test(text) ? Number(text) : undefined,
    ),

  /** Bytes, which may be written as `64kb`, `10mb` or `1gb`. */
  size: (help: string) => single('SIZE', help, 'a size such as 4096, 64kb or 10mb', parseSize),

  object: (help: string) => single('JSON', help, 'a JSON object', parseObject),

  choice: <const Choice extends string>(choices: readonly Choice[], help: string) =>
    single(choices.join('|'), help, `one of ${choices.join(', ')}`, (text) =>
      choices.find((choice) => choice === text),
    ),

  /** May be repeated. Its environment variable separates the values by commas. */
  list: (placeholder: string, help: string): Flag<string[]> => ({
    placeholder,
    help,
    read: (texts, source) => (source.startsWith('-') ? [...texts] : texts.flatMap((text) => text.split(','))),
  }),

  switch(help: string): Flag<boolean> {
    const truth = single('', help, 'true or false', (text) => TRUTH.get(text.toLowerCase()))
    return { help, read: (texts, source) => truth.read(texts, source) ?? false }
  },

  /** Gives `fallback` for a flag that is not given, and says so in the help. */
  or: <T>(inner: Flag<T | undefined>, fallback: NoInfer<T>): Flag<T> => ({
    ...inner,
    help: `${inner.help} (default: ${String(fallback)})`,
    read: (texts, source) => inner.read(texts, source) ?? fallback,
  }),
}

/** ArangoDB's tools spell a switch `--overwrite true`. This makes `--overwrite=true` of it. */
function joinTruthValues(args: readonly string[], isSwitch: (spelling: string) => boolean): string[] {
  const joined: string[] = []
  for (const arg of args) {
    const last = joined.at(-1) ?? ''
    const followsSwitch = last.startsWith('--') && isSwitch(last.slice(2))
    if (followsSwitch && (arg === 'true' || arg === 'false')) joined.splice(-1, 1, `${last}=${arg}`)
    else joined.push(arg)
  }
  return joined
}

/** They also spell `--server` as `--server.endpoint`, and the other connection flags as `--server.database`. */
const withOwnSpelling = (arg: string): string =>
  arg
    .replace(/^--server\.endpoint(?==|$)/, '--server')
    .replace(/^--server\.(database|username|password)(?==|$)/, '--$1')

/** Reads a command's flags from the command line, or else from the environment. */
export function readCommandLine<F extends Flags>(
  flags: F,
  args: string[],
  env: NodeJS.ProcessEnv,
): { flags: FlagValues<F>; positionals: string[] } {
  const bySpelling = new Map(Object.entries(flags).map(([name, entry]) => [spellingOf(name), entry]))
  const options = Object.fromEntries(
    Array.from(bySpelling, ([spelling, { placeholder }]) => [
      spelling,
      { type: placeholder ? 'string' : 'boolean' } as const,
    ]),
  )
  const joined = joinTruthValues(
    args.map(withOwnSpelling),
    (spelling) => options[spelling]?.type === 'boolean',
  )
  const { tokens, positionals } = parseArgs({ args: joined, options, strict: false, tokens: true })

  const given = new Map<string, string[]>()
  for (const token of tokens) {
    if (token.kind !== 'option') continue
    const entry = bySpelling.get(token.name)
    if (!entry) {
      const closest = closestName(token.name, bySpelling.keys())
      throw usageError(`unknown flag ${token.rawName}${closest ? `; did you mean --${closest}?` : ''}`)
    }
    const isMissing = token.value === undefined || (!token.inlineValue && token.value.startsWith('--'))
    if (entry.placeholder && isMissing) throw usageError(`${token.rawName} needs a value`)
    given.set(token.rawName, [...(given.get(token.rawName) ?? []), token.value ?? 'true'])
  }

  const values = Object.entries(flags).map(([name, entry]) => {
    const texts = given.get(flagOf(name))
    const variable = env[variableOf(name)]
    if (texts || !variable) return [name, entry.read(texts ?? [], flagOf(name))]
    return [name, entry.read([variable], variableOf(name))]
  })
  return { flags: Object.fromEntries(values) as FlagValues<F>, positionals }
}
