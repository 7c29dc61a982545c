import { isObject } from '../../values/value.js'

export type JsonSchema = Record<string, unknown>

interface Rule {
  name: string
  arg?: unknown
  args?: Record<string, unknown>
}

/** What `schema.describe()` gives. Where two names stand together, the second is that of joi 16 and later. */
export interface JoiDescription {
  type: string
  description?: string
  label?: string
  flags?: {
    presence?: string
    default?: unknown
    description?: string
    label?: string
    allowOnly?: boolean
    only?: boolean
    allowUnknown?: boolean
    unknown?: boolean
  }
  valids?: unknown[]
  allow?: unknown[]
  children?: Record<string, JoiDescription>
  keys?: Record<string, JoiDescription>
  alternatives?: Alternative[]
  matches?: Alternative[]
  patterns?: { rule: JoiDescription }[]
  items?: JoiDescription[]
  rules?: Rule[]
}

type Alternative = JoiDescription | Partial<Record<'schema' | 'then' | 'otherwise', JoiDescription>>

const BASES: Record<string, JsonSchema> = {
  array: { type: 'array', items: {} },
  binary: { type: 'string', format: 'binary' },
  boolean: { type: 'boolean' },
  date: { type: 'string', format: 'date-time' },
  number: { type: 'number' },
  object: { type: 'object' },
  string: { type: 'string' },
}

/** The keywords for `min` and `max`. */
const BOUNDS: Record<string, [string, string]> = {
  array: ['minItems', 'maxItems'],
  number: ['minimum', 'maximum'],
  object: ['minProperties', 'maxProperties'],
  string: ['minLength', 'maxLength'],
}

const PLAIN_RULES: Record<string, JsonSchema> = {
  email: { format: 'email' },
  guid: { format: 'uuid' },
  hostname: { format: 'hostname' },
  integer: { type: 'integer' },
  isoDate: { format: 'date-time' },
  negative: { exclusiveMaximum: 0 },
  positive: { exclusiveMinimum: 0 },
  unique: { uniqueItems: true },
  uri: { format: 'uri' },
}

const LIMIT_RULES: Record<string, string> = {
  greater: 'exclusiveMinimum',
  less: 'exclusiveMaximum',
  multiple: 'multipleOf',
}

export const isRequired = ({ flags }: JoiDescription): boolean => flags?.presence === 'required'

export function fromJoi(joi: JoiDescription): JsonSchema {
  const { flags = {} } = joi
  const allowed = (joi.valids ?? joi.allow ?? []).filter(isPlain)
  const schema: JsonSchema = {
    ...BASES[joi.type],
    title: joi.label ?? flags.label,
    description: joi.description ?? flags.description,
    default: isPlain(flags.default) ? flags.default : undefined,
    enum: (flags.allowOnly ?? flags.only) ? allowed : undefined,
    ...membersOf(joi),
  }
  for (const rule of joi.rules ?? []) Object.assign(schema, keywordsOf(rule, joi.type))
  if (schema.type && allowed.includes(null)) schema.type = [schema.type, 'null']
  return Object.fromEntries(Object.entries(schema).filter(([, value]) => value !== undefined))
}

/** Neither a reference, nor a function, nor joi's description of one. */
const isPlain = (value: unknown): boolean =>
  typeof value !== 'function' && !(isObject(value) && ('ref' in value || 'function' in value))

function membersOf(joi: JoiDescription): JsonSchema {
  if (joi.items) return { items: anyOf(joi.items) }
  const alternatives = joi.alternatives ?? joi.matches
  if (alternatives) return anyOf(alternatives.flatMap(branchesOf))
  const members = joi.children ?? joi.keys
  if (!members) return {}
  const entries = Object.entries(members).filter(([, { flags }]) => flags?.presence !== 'forbidden')
  const required = entries.filter(([, member]) => isRequired(member)).map(([name]) => name)
  const isOpen = joi.flags?.allowUnknown ?? joi.flags?.unknown ?? joi.patterns !== undefined
  return {
    properties: Object.fromEntries(entries.map(([name, member]) => [name, fromJoi(member)])),
    required: required.length > 0 ? required : undefined,
    additionalProperties: isOpen,
  }
}

const branchesOf = (alternative: Alternative): JoiDescription[] =>
  'type' in alternative
    ? [alternative]
    : [alternative.schema, alternative.then, alternative.otherwise].filter((branch) => branch !== undefined)

function anyOf(choices: readonly JoiDescription[]): JsonSchema {
  const schemas = choices.map(fromJoi)
  return schemas.length > 1 ? { anyOf: schemas } : (schemas[0] ?? {})
}

function keywordsOf({ name, arg, args }: Rule, type: string): JsonSchema | undefined {
  if (name === 'regex' || name === 'pattern') return patternOf(args?.regex ?? arg)
  if (name === 'sign') return PLAIN_RULES[String(args?.sign)]
  const limit = args?.limit ?? args?.base ?? arg
  if (typeof limit !== 'number') return PLAIN_RULES[name]
  const [min, max] = BOUNDS[type] ?? []
  const keywords = { min: [min], max: [max], length: [min, max] }[name] ?? [LIMIT_RULES[name]]
  return Object.fromEntries(keywords.filter((it) => it !== undefined).map((keyword) => [keyword, limit]))
}

/** JSON Schema has no flags and no inverted patterns, so such a pattern is left out. */
function patternOf(given: unknown): JsonSchema | undefined {
  const { pattern, invert } =
    isObject(given) && 'pattern' in given ? given : { pattern: given, invert: false }
  const source = /^\/(.*)\/$/s.exec(String(pattern))?.[1]
  return source === undefined || invert ? undefined : { pattern: source }
}
