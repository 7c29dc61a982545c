import { encodeKey } from '../../values/index-key.js'
import type { DocumentChange, IndexEntry } from '../store.js'
import { indexedForm, wholeForm } from './entries.js'
import type { TableNames } from './format.js'
import { type Statement } from './protocol.js'

interface Located extends DocumentChange {
  /** The document's primary entry. */
  readonly entry: Buffer
}

type EntryOf = readonly [change: Located, bytes: Buffer]

/**
 * The statements for changes to distinct documents of one collection. All entries are removed before any is
 * added, so that one document can take a unique value from another.
 */
export function batchStatements(
  tables: TableNames,
  collection: number,
  batch: Iterable<DocumentChange>,
): Statement[] {
  const table = tables.documents(collection)
  const changes = Array.from(batch, (change) => ({ ...change, entry: encodeKey([change.key]) }))
  const inserted = changes.filter(({ position }) => position === undefined)
  const updated = changes.filter(({ position, json }) => position !== undefined && json !== undefined)
  const removed = changes.filter(({ json }) => json === undefined)
  const statements: Statement[] = []
  const add = <T>(
    items: T[],
    text: string,
    ...columns: ((item: T) => string | number | Buffer | null | undefined)[]
  ): void => {
    if (items.length === 0) return
    statements.push({ text, values: columns.map((column) => items.map((item) => column(item) ?? null)) })
  }

  for (const [index, entries] of byIndex(changes, (change) => change.removedEntries)) {
    add(
      entries,
      `DELETE FROM ${tables.index(index)} WHERE ctid = ANY (ARRAY(
        SELECT (SELECT ctid FROM ${tables.index(index)} WHERE entry = e.entry AND position = e.position)
        FROM unnest($1::bytea[], $2::bigint[]) e (entry, position)))`,
      ([, bytes]) => indexedForm(bytes),
      ([{ position }]) => position,
    )
  }
  add(removed, `DELETE FROM ${table} WHERE entry = ANY ($1::bytea[])`, ({ entry }) => entry)
  add(
    updated,
    `UPDATE ${table} d SET json = c.json FROM unnest($1::bytea[], $2::text[]) c (entry, json)
      WHERE d.entry = c.entry AND d.entry = ANY ($1)`,
    ({ entry }) => entry,
    ({ json }) => json,
  )
  add(
    inserted,
    `INSERT INTO ${table} (entry, key, json) SELECT * FROM unnest($1::bytea[], $2::text[], $3::text[])`,
    ({ entry }) => entry,
    ({ key }) => key,
    ({ json }) => json,
  )
  for (const [index, entries] of byIndex(changes, (change) => change.addedEntries)) {
    add(
      entries,
      `INSERT INTO ${tables.index(index)} (entry, whole, document, position)
        SELECT e.*, (SELECT position FROM ${table} WHERE entry = e.document)
        FROM unnest($1::bytea[], $2::bytea[], $3::bytea[]) e (entry, whole, document)`,
      ([, bytes]) => indexedForm(bytes),
      ([, bytes]) => wholeForm(bytes),
      ([{ entry }]) => entry,
    )
  }
  return statements
}

function byIndex(
  changes: Located[],
  entriesOf: (change: Located) => readonly IndexEntry[],
): Map<number, EntryOf[]> {
  const groups = new Map<number, EntryOf[]>()
  for (const change of changes) {
    for (const { index, bytes } of entriesOf(change)) {
      let group = groups.get(index)
      if (!group) groups.set(index, (group = []))
      group.push([change, bytes])
    }
  }
  return groups
}
