// joi spends most of its time on the paths, states and errors that only a failure needs. This reads the
// common schemas of joi 14 once, and accepts the values that plainly fit. It never refuses
// one: whatever it is unsure of goes to joi itself.
import { isPlainObject } from '../../values/value.js'

export const UNSURE = Symbol('unsure')

/** Gives what joi would give for a valid value, or UNSURE. */
type Shortcut = (value: unknown) => unknown

interface Rule {
  name: string
  arg: unknown
  func(this: Internals, value: unknown, state: object, options: object): unknown
}

/** A schema as joi 14.3.1 holds it. */
interface Internals {
  _type: string
  _currentJoi?: { version?: string }
  _settings: unknown
  _flags: { presence?: string; default?: unknown; allowOnly?: boolean; allowUnknown?: boolean }
  _valids: { values(): unknown[] }
  _invalids: { values(): unknown[] }
  _tests: Rule[]
  _inner: Record<string, unknown[] | null | undefined> & {
    children?: { key: string; schema: Internals }[] | null
    inclusions?: Internals[]
  }
}

const KNOWN_FLAGS = new Set([
  'presence',
  'default',
  'allowOnly',
  'allowUnknown',
  'label',
  'unsafe',
  'sparse',
  'error',
])
const UNKNOWN_PARTS = [
  'replacements',
  'renames',
  'dependencies',
  'patterns',
  'ordereds',
  'exclusions',
  'requireds',
]
/** These may look at other parts of the value. */
const UNKNOWN_RULES = new Set(['assert', 'has'])

const RULE_STATE = { key: '', path: [], parent: null }
const RULE_OPTIONS = { convert: true, language: {} }

const isPrimitive = (value: unknown): boolean => Object(value) !== value

function acceptNumber(value: unknown): unknown {
  const number = typeof value === 'string' && /^[1-9]\d{0,14}$/.test(value) ? Number(value) : value
  return typeof number === 'number' && Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number : UNSURE
}

function arrayShortcut({ _inner: { inclusions = [] } }: Internals): Shortcut | undefined {
  const [only, ...others] = inclusions
  const acceptItem = only ? compile(only) : (item: unknown): unknown => item
  if (!acceptItem || others.length > 0) return undefined
  return (value) => {
    if (!Array.isArray(value)) return UNSURE
    const items: unknown[] = []
    for (const item of value) {
      const accepted = item === undefined ? UNSURE : acceptItem(item)
      if (accepted === UNSURE) return UNSURE
      items.push(accepted)
    }
    return items
  }
}

function objectShortcut({ _inner: { children }, _flags: { allowUnknown } }: Internals): Shortcut | undefined {
  if (!children) return (value) => (isPlainObject(value) ? value : UNSURE)
  const members = children.map(({ key, schema }) => ({ key, accept: compile(schema) }))
  if (members.some(({ key, accept }) => !accept || key in Object.prototype)) return undefined
  const keys = new Set(members.map(({ key }) => key))
  return (value) => {
    if (!isPlainObject(value)) return UNSURE
    for (const key in value) if (allowUnknown ? key === '__proto__' : !keys.has(key)) return UNSURE
    const copy = { ...value }
    for (const { key, accept } of members) {
      const given = copy[key]
      const accepted = accept!(given)
      if (accepted === UNSURE) return UNSURE
      if (accepted !== given) copy[key] = accepted
    }
    return copy
  }
}

interface Type {
  /** A method of the type's own class. An extension may take the type's name, but has another class. */
  method: string
  compile(schema: Internals): Shortcut | undefined
}

const ofType = (name: string) => (): Shortcut => (value) => (typeof value === name ? value : UNSURE)

const TYPES = new Map<string, Type>([
  ['any', { method: '_validate', compile: () => (value) => value }],
  ['string', { method: 'creditCard', compile: ofType('string') }],
  ['boolean', { method: 'truthy', compile: ofType('boolean') }],
  ['number', { method: 'multiple', compile: () => acceptNumber }],
  ['array', { method: '_checkItems', compile: arrayShortcut }],
  ['object', { method: '_dependency', compile: objectShortcut }],
])

function isUnderstood(schema: Internals): boolean {
  const { _type: type, _flags: flags, _inner: inner } = schema
  const isKnownFlag = (name: string): boolean =>
    KNOWN_FLAGS.has(name) || (name === 'insensitive' && type === 'boolean')
  return (
    !schema._settings &&
    Object.keys(flags).every(isKnownFlag) &&
    [undefined, 'optional', 'required'].includes(flags.presence) &&
    (!('default' in flags) || (flags.default !== undefined && isPrimitive(flags.default))) &&
    [...schema._valids.values(), ...schema._invalids.values()].every(isPrimitive) &&
    UNKNOWN_PARTS.every((part) => !inner[part]?.length) &&
    schema._tests.every(({ name, arg }) => !UNKNOWN_RULES.has(name) && typeof arg !== 'function')
  )
}

function compile(schema: Internals): Shortcut | undefined {
  const type = TYPES.get(schema._type)
  const isBuiltIn = type && Object.hasOwn(Object.getPrototypeOf(schema) as object, type.method)
  const acceptType = isBuiltIn && isUnderstood(schema) && type.compile(schema)
  if (!acceptType) return undefined
  const { _flags: flags, _tests: rules } = schema
  const ifMissing = flags.presence === 'required' ? UNSURE : flags.default
  const allowed = schema._valids.values()
  const denied = schema._invalids.values()
  return (given) => {
    if (given === undefined) return ifMissing
    if (allowed.includes(given)) return given
    const value = flags.allowOnly || denied.includes(given) ? UNSURE : acceptType(given)
    if (value === UNSURE || (value !== given && denied.includes(value))) return UNSURE
    for (const rule of rules)
      if (rule.func.call(schema, value, RULE_STATE, RULE_OPTIONS) !== value) return UNSURE
    return value
  }
}

/** Undefined for a schema that has anything uncommon in it, or that another validator made. */
export function joiShortcut(schema: object): Shortcut | undefined {
  const internals = schema as Internals
  return internals._currentJoi?.version === '14.3.1' ? compile(internals) : undefined
}
