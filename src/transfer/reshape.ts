import { withCollection } from '../values/names.js'
import { setAttribute } from '../values/value.js'
import type { Attributes } from './input/entry.js'
import { KEY_ATTRIBUTES } from './table/columns.js'

/** How each document is changed on its way in. The steps apply in this order. */
export interface Reshaping {
  /** New attributes, each from a template such as `[first] [last]`. */
  merges: ReadonlyMap<string, string>
  removals: readonly string[]
  translations: ReadonlyMap<string, string>
  fromPrefix?: string | undefined
  toPrefix?: string | undefined
  /** Puts the prefixes also on values that already name a collection. */
  overwritePrefix?: boolean | undefined
}

const isScalar = (value: unknown): value is string | number | bigint | boolean =>
  value !== undefined && typeof value !== 'object'

const fill = (template: string, document: Attributes): string =>
  template.replace(/\[([^\]]+)\]/g, (_, name: string) => {
    const value = Object.hasOwn(document, name) ? document[name] : undefined
    return isScalar(value) ? String(value) : ''
  })

function translate(document: Attributes, translations: ReadonlyMap<string, string>): Attributes {
  const entries = Object.entries(document)
  const kept = entries.filter(([name]) => !translations.has(name))
  const renamed = entries.flatMap(([name, value]) => {
    const target = translations.get(name)
    return target === undefined ? [] : [[target, value] as const]
  })
  return Object.fromEntries([...kept, ...renamed])
}

function addPrefix(document: Attributes, name: string, prefix: string | undefined, overwrite = false): void {
  const id = document[name]
  if (prefix && typeof id === 'string') document[name] = withCollection(id, prefix, overwrite)
}

/** May change `document` itself. */
export function reshape(document: Attributes, how: Reshaping): Attributes {
  for (const [name, template] of how.merges) setAttribute<unknown>(document, name, fill(template, document))
  for (const name of how.removals) delete document[name]
  const result = how.translations.size === 0 ? document : translate(document, how.translations)
  for (const name of KEY_ATTRIBUTES) {
    const value = result[name]
    if (typeof value === 'bigint' || Number.isSafeInteger(value)) result[name] = String(value as number)
  }
  addPrefix(result, '_from', how.fromPrefix, how.overwritePrefix)
  addPrefix(result, '_to', how.toPrefix, how.overwritePrefix)
  return result
}
