import { encodeKey } from '../../values/index-key.js'
import type { DocumentChange, IndexEntry } from '../store.js'
import { indexedForm, wholeForm } from './entries.js'
import { fitsJsonb, type TableNames } from './format.js'
import { type Scalar, type Statement } from './protocol.js'

/** `reserved` is the position of a new document, if the writer has chosen it. */
export interface BatchedChange extends DocumentChange {
  readonly reserved: number | undefined
}

/** With the document's primary entry. */
type Located = BatchedChange & { readonly entry: Buffer }

const DOC = 'CASE WHEN c.fits THEN c.json::jsonb END'

const fits = ({ json = '' }: Located): boolean => fitsJsonb(json)

/**
 * The statements for changes to distinct documents of one collection. All entries are removed before any is
 * added, so that one document can take a unique value from another.
 */
export function batchStatements(
  tables: TableNames,
  collection: number,
  batch: Iterable<BatchedChange>,
): Statement[] {
  const table = tables.documents(collection)
  const changes = Array.from(batch, (change) => ({ ...change, entry: encodeKey([change.key]) }))
  const inserted = changes.filter(({ position }) => position === undefined)
  const updated = changes.filter(({ position, json }) => position !== undefined && json !== undefined)
  const removed = changes.filter(({ json }) => json === undefined)
  const entriesOf = (side: 'removedEntries' | 'addedEntries'): (IndexEntry & { change: Located })[] =>
    changes.flatMap((change) => change[side].map((entry) => ({ ...entry, change })))
  const statements: Statement[] = []
  const add = <T>(items: T[], text: string, ...columns: ((item: T) => Scalar | undefined)[]): void => {
    if (items.length === 0) return
    statements.push({ text, values: columns.map((column) => items.map((item) => column(item) ?? null)) })
  }

  for (const [index, entries] of byIndex(entriesOf('removedEntries'))) {
    add(
      entries,
      `DELETE FROM ${tables.index(index)} WHERE ctid = ANY (ARRAY(
        SELECT (SELECT ctid FROM ${tables.index(index)} WHERE entry = e.entry AND position = e.position)
        FROM unnest($1::bytea[], $2::bigint[]) e (entry, position)))`,
      ({ bytes }) => indexedForm(bytes),
      ({ change }) => change.position,
    )
  }
  add(removed, `DELETE FROM ${table} WHERE entry = ANY ($1::bytea[])`, ({ entry }) => entry)
  add(
    updated,
    `UPDATE ${table} d SET json = c.json, doc = ${DOC} FROM unnest($1::bytea[], $2::text[], $3::boolean[]) c (entry, json, fits)
      WHERE d.entry = c.entry AND d.entry = ANY ($1)`,
    ({ entry }) => entry,
    ({ json }) => json,
    fits,
  )
  add(
    inserted,
    `INSERT INTO ${table} (entry, key, json, doc, position)
      SELECT entry, key, json, ${DOC}, coalesce(reserved, nextval('${tables.positions(collection)}'))
      FROM unnest($1::bytea[], $2::text[], $3::text[], $4::boolean[], $5::bigint[]) c (entry, key, json, fits, reserved)`,
    ({ entry }) => entry,
    ({ key }) => key,
    ({ json }) => json,
    fits,
    ({ reserved }) => reserved,
  )
  for (const [index, entries] of byIndex(entriesOf('addedEntries'))) {
    add(
      entries,
      `INSERT INTO ${tables.index(index)} (entry, whole, document, key, carried, position)
        SELECT e.*, (SELECT position FROM ${table} WHERE entry = e.document)
        FROM unnest($1::bytea[], $2::bytea[], $3::bytea[], $4::text[], $5::text[]) e (entry, whole, document, key, carried)`,
      ({ bytes }) => indexedForm(bytes),
      ({ bytes }) => wholeForm(bytes),
      ({ change }) => change.entry,
      ({ change, carried }) => carried && change.key,
      ({ carried }) => carried,
    )
  }
  return statements
}

export function byIndex<Entry extends IndexEntry>(entries: readonly Entry[]): Map<number, Entry[]> {
  const groups = new Map<number, Entry[]>()
  for (const entry of entries) {
    if (!groups.get(entry.index)?.push(entry)) groups.set(entry.index, [entry])
  }
  return groups
}
