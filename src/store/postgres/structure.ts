import type { CollectionLayout } from '../store.js'
import { createDocumentTable, quoteName, viewNameOf, type TableNames } from './format.js'
import type { Row, Statement } from './protocol.js'

/** Runs a statement in the current transaction. */
type Run = (statement: Statement) => Row[]

export const discardTable = (table: string): Statement => ({
  text: 'INSERT INTO reynard.garbage VALUES ($1) ON CONFLICT DO NOTHING',
  values: [table],
})

/** The tables of one database's collections, and the views through which SQL reads them by name. */
export class Structure {
  constructor(
    private readonly tables: TableNames,
    private readonly run: Run,
  ) {}

  createCollection(collection: number, { name, partitions }: CollectionLayout): void {
    const { tables, run } = this
    const table = tables.documents(collection)
    const schema = this.#viewSchema()
    run({
      text: 'INSERT INTO reynard.collections VALUES ($1, $2, $3)',
      values: [tables.database, collection, name],
    })
    // The join changes no row, but keeps anyone from writing through the view, past the indexes.
    run({
      text: `${createDocumentTable(table, partitions)};
        CREATE TABLE ${tables.gate(collection)} ();
        CREATE SCHEMA IF NOT EXISTS ${schema};
        CREATE OR REPLACE VIEW ${schema}.${viewNameOf(collection, name)} AS
          SELECT key, doc, json FROM ${table}, (SELECT) read_only`,
    })
  }

  renameCollection(collection: number, name: string): void {
    const view = this.#viewOf(collection)
    const text = 'UPDATE reynard.collections SET name = $3 WHERE database = $1 AND id = $2'
    this.run({ text, values: [this.tables.database, collection, name] })
    if (view !== this.#viewOf(collection)) {
      this.run({ text: `ALTER VIEW IF EXISTS ${view} RENAME TO ${viewNameOf(collection, name)}` })
    }
  }

  dropCollection(collection: number): void {
    const { tables, run } = this
    run({ text: `DROP VIEW IF EXISTS ${this.#viewOf(collection)}` })
    run({
      text: `WITH states AS (DELETE FROM reynard.states WHERE database = $1 AND collection = $2),
          log AS (DELETE FROM reynard.log WHERE database = $1 AND collection = $2)
        DELETE FROM reynard.collections WHERE database = $1 AND id = $2`,
      values: [tables.database, collection],
    })
    for (const table of [tables.documents(collection), tables.gate(collection)]) run(discardTable(table))
  }

  dropDatabase(): void {
    const { tables, run } = this
    const values = [tables.database]
    for (const [id] of run({ text: 'SELECT id FROM reynard.collections WHERE database = $1', values })) {
      this.dropCollection(Number(id))
    }
    run({
      text: `INSERT INTO reynard.garbage SELECT 'reynard.' || tablename FROM pg_tables
        WHERE schemaname = 'reynard' AND starts_with(tablename, $1) ON CONFLICT DO NOTHING`,
      values: [`index_${tables.database}_`],
    })
    const schema = this.#viewSchema()
    const hasObjects = `SELECT FROM pg_depend WHERE refclassid = 'pg_namespace'::regclass AND refobjid = to_regnamespace($1)`
    if (run({ text: hasObjects, values: [schema] }).length === 0)
      run({ text: `DROP SCHEMA IF EXISTS ${schema}` })
    run({ text: 'DELETE FROM reynard.databases WHERE id = $1', values })
  }

  #viewSchema(): string {
    const text = 'SELECT view_schema FROM reynard.databases WHERE id = $1'
    return quoteName(String(this.run({ text, values: [this.tables.database] })[0]?.[0]))
  }

  #viewOf(collection: number): string {
    const text = 'SELECT name FROM reynard.collections WHERE database = $1 AND id = $2'
    const name = String(this.run({ text, values: [this.tables.database, collection] })[0]?.[0])
    return `${this.#viewSchema()}.${viewNameOf(collection, name)}`
  }
}
