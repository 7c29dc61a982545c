import { getAttribute, setAttribute, type Value, type ValueObject } from '../../values/value.js'
import type { ConfigurationDefinition, DependencyDefinition, Manifest } from '../manifest/types.js'
import { isMount } from '../mount.js'
import type { ServiceOptions } from '../storage/records.js'

/** Configuration and dependencies are both values that an administrator gives to what a manifest declares. */
export const SETTING_KINDS = ['configuration', 'dependencies'] as const
export type SettingKind = (typeof SETTING_KINDS)[number]

type Definition = ConfigurationDefinition | DependencyDefinition
type Reading = { value: Value } | { fault: string }

export const REQUIRED = 'is required'
const UNKNOWN = 'is not allowed'

const isUnset = (given: Value): boolean => given === null || given === ''

/** Forms and command lines give every value as text. */
function parsedIfText(given: Value): Value | undefined {
  try {
    return typeof given === 'string' ? (JSON.parse(given) as Value) : given
  } catch {
    return undefined
  }
}

function readConfiguration({ type }: ConfigurationDefinition, given: Value): Reading {
  const value = parsedIfText(given)
  const expect = (holds: boolean, what: string): Reading =>
    holds && value !== undefined ? { value } : { fault: `must be ${what}` }
  switch (type) {
    case 'string':
    case 'password':
      return typeof given === 'string' ? { value: given } : { fault: 'must be a string' }
    case 'integer':
    case 'int':
      return expect(Number.isInteger(value), 'an integer')
    case 'number':
      return expect(Number.isFinite(value), 'a number')
    case 'boolean':
    case 'bool':
      return expect(typeof value === 'boolean', 'a boolean')
    case 'json':
      return expect(true, 'well-formed JSON')
  }
}

function readDependency({ multiple }: DependencyDefinition, given: Value): Reading {
  const mounts = multiple ? [given].flat() : [given]
  // The services of a 2.x server, such as /_system/sessions, can be depended on but not installed.
  const isValid = mounts.every((mount) => typeof mount === 'string' && isMount(mount.replace(/^\/_/, '/')))
  if (isValid) return { value: multiple ? mounts : given }
  return { fault: multiple ? 'must be a list of mount paths' : 'must be a mount path' }
}

export const titleOf = (name: string): string =>
  name
    .split(/[-_\s]+|(?<=[a-z\d])(?=[A-Z])/)
    .map((word) => word.charAt(0).toUpperCase() + word.slice(1))
    .join(' ')
    .trim()

/** The settings of one kind. A stored value that no longer fits its definition counts as not set. */
export class Settings {
  readonly #definitions: Map<string, Definition>
  readonly #stored: ValueObject

  constructor(
    private readonly kind: SettingKind,
    manifest: Manifest,
    options: ServiceOptions,
  ) {
    this.#definitions = new Map(Object.entries<Definition>(manifest[kind]))
    this.#stored = options[kind] ?? {}
  }

  /** Has every declared name, with undefined where there is neither a value nor a default. */
  values(): Record<string, Value | undefined> {
    return Object.fromEntries([...this.#definitions.keys()].map((name) => [name, this.#current(name)]))
  }

  missing(): string[] {
    return [...this.#definitions]
      .filter(([name, { required }]) => required && this.#current(name) === undefined)
      .map(([name]) => name)
  }

  describe(warnings: Record<string, string> = {}): Record<string, object> {
    const describeOne = (name: string, definition: Definition): object => ({
      ...definition,
      title: titleOf(name),
      current: this.#current(name),
      warning: getAttribute(warnings, name) ?? undefined,
      ...(this.kind === 'configuration' && { currentRaw: getAttribute(this.#stored, name) ?? undefined }),
    })
    return Object.fromEntries([...this.#definitions].map(([name, entry]) => [name, describeOne(name, entry)]))
  }

  /** What to store after the changes. A value that is refused gives a warning and changes nothing. */
  changed(changes: ValueObject, replace: boolean): { stored: ValueObject; warnings: Record<string, string> } {
    const stored = { ...this.#stored }
    const warnings: Record<string, string> = {}
    const names = new Set([...Object.keys(changes), ...(replace ? this.#definitions.keys() : [])])
    for (const name of names) {
      const given = getAttribute(changes, name)
      const definition = this.#definitions.get(name)
      if (!definition) {
        setAttribute(warnings, name, UNKNOWN)
      } else if (isUnset(given)) {
        delete stored[name]
        if (definition.required && !('default' in definition)) setAttribute(warnings, name, REQUIRED)
      } else {
        const reading = this.#read(definition, given)
        if ('fault' in reading) setAttribute(warnings, name, reading.fault)
        else setAttribute(stored, name, given)
      }
    }
    return { stored, warnings }
  }

  #read(definition: Definition, given: Value): Reading {
    return this.kind === 'configuration'
      ? readConfiguration(definition as ConfigurationDefinition, given)
      : readDependency(definition as DependencyDefinition, given)
  }

  #current(name: string): Value | undefined {
    const definition = this.#definitions.get(name)
    if (!definition) return undefined
    const given = getAttribute(this.#stored, name)
    const reading = isUnset(given) ? undefined : this.#read(definition, given)
    if (reading && 'value' in reading) return structuredClone(reading.value)
    return 'default' in definition ? structuredClone(definition.default) : undefined
  }
}
