import { arangoError, type ArangoError } from '../../values/errors.js'
import { encodeKey } from '../../values/index-key.js'
import type { Document, Value } from '../../values/value.js'
import type { EdgeSide, IndexRecord } from '../catalog/records.js'
import { kindOf } from './definition.js'
import type { EntriesOf, IndexSettings } from './index-kind.js'

export function uniqueViolation(
  { name, settings }: { name: string; settings: Pick<IndexSettings, 'type' | 'fields'> },
  conflictingKey: string,
): ArangoError {
  return arangoError(
    'ARANGO_UNIQUE_CONSTRAINT_VIOLATED',
    `unique constraint violated - in index ${name} of type ${settings.type} ` +
      `over '${settings.fields.join(', ')}'; conflicting key: ${conflictingKey}`,
  )
}

/** An index whose entries the engine keeps in the store. */
export class StoredIndex {
  readonly id: number
  readonly name: string
  readonly settings: IndexSettings
  readonly #entriesOf: EntriesOf
  readonly #carriedBy: ((document: Document) => Value) | undefined
  /** The top-level attributes from which the entries are made. */
  readonly #attributes: readonly string[]

  /** The entries of one half of an edge index carry the attribute `farSide`. */
  constructor({ id, name, settings }: IndexRecord, farSide?: EdgeSide) {
    this.id = id
    this.name = name
    this.settings = settings
    const kind = kindOf(settings.type)
    this.#entriesOf = kind.compile(settings)
    this.#carriedBy = farSide ? (edge) => edge[farSide] ?? null : kind.compileCarried?.(settings)
    const fields = [settings.fields, settings.prefixFields ?? [], farSide ?? []].flat() as string[]
    this.#attributes = fields.map((field) => field.replace(/[.[].*/s, ''))
  }

  /** False if the two versions of a document are sure to have the same entries. */
  isTouched(before: Document, after: Document): boolean {
    return this.#attributes.some((name) => before[name] !== after[name])
  }

  /** The JSON that each of the document's entries carries, if this index has any. */
  carried(document: Document): string | undefined {
    return this.#carriedBy && JSON.stringify(this.#carriedBy(document))
  }

  /** Each entry once. Throws if the index refuses the document. */
  entries(document: Document): Buffer[] {
    const entries = this.#entriesOf(document).map(encodeKey)
    if (entries.length < 2) return entries
    const distinct = new Map(entries.map((entry) => [entry.toString('latin1'), entry]))
    if (distinct.size < entries.length && this.settings.unique && this.settings.deduplicate === false) {
      throw uniqueViolation(this, document._key)
    }
    return [...distinct.values()]
  }
}
