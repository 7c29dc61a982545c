import { COLLATION_VERSION } from '../../values/collation.js'
import type { Statement } from './protocol.js'

export const FORMAT_VERSION = 1
/** The first key of this program's advisory locks: "Rynd". */
export const LOCK_SPACE = 0x52796e64
export const FEED_LOCK_SPACE = LOCK_SPACE + 1
const MAX_NAME_BYTES = 63
const MAX_PARTITIONS = 64
/** A new version of a row that fits into the same page needs no new entries in the table's own indexes. */
const ROOM = 'WITH (fillfactor = 85)'

/**
 * Every statement of the store walks one index, which the planner must not reconsider for a table that was
 * small when the statement was prepared. The slot is a number that no other open connection has: each
 * counts in rows of its own, so that writers never meet there.
 */
export const SESSION_SETUP: readonly Statement[] = [
  {
    text: `SET enable_seqscan = off; SET enable_bitmapscan = off; SET enable_hashjoin = off;
      SET enable_mergejoin = off; SET jit = off; SET plan_cache_mode = force_generic_plan;
      SET max_parallel_workers_per_gather = 0; SET lock_timeout = 250;
      SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 3`,
  },
  {
    text: `WITH RECURSIVE attempts (slot, is_taken) AS (
        SELECT 0, false
        UNION ALL SELECT slot + 1, pg_try_advisory_lock(${LOCK_SPACE}, slot + 1) FROM attempts WHERE NOT is_taken
      ) SELECT set_config('reynard.slot', max(slot)::text, false) FROM attempts`,
  },
]

/**
 * A dropped table waits in `garbage` until no snapshot reads it, since DROP TABLE would wait for such
 * readers and hold up all others meanwhile.
 */
export const COMMON_TABLES = `
  CREATE SCHEMA IF NOT EXISTS reynard;
  CREATE TABLE reynard.format (version int NOT NULL, collation_version int NOT NULL);
  INSERT INTO reynard.format VALUES (${FORMAT_VERSION}, ${COLLATION_VERSION});
  CREATE TABLE reynard.databases (
    id bigint PRIMARY KEY, view_schema text NOT NULL, version bigint NOT NULL, catalog text NOT NULL
  );
  CREATE TABLE reynard.collections (database bigint, id bigint, name text NOT NULL, PRIMARY KEY (database, id));
  CREATE TABLE reynard.states (
    database bigint, collection bigint, slot int, commits bigint NOT NULL, count bigint NOT NULL,
    last_key bigint NOT NULL, revision text, revised_at timestamptz, PRIMARY KEY (database, collection, slot)
  ) WITH (fillfactor = 50);
  CREATE TABLE reynard.log (
    database bigint, collection bigint, sequence bigint, json text NOT NULL,
    PRIMARY KEY (database, collection, sequence)
  );
  CREATE TABLE reynard.garbage (name text PRIMARY KEY);
  CREATE FUNCTION reynard.sweep() RETURNS boolean LANGUAGE plpgsql SET lock_timeout = 1 AS $$
    DECLARE dropped text; has_dropped boolean := false;
    BEGIN
      FOR dropped IN SELECT name FROM reynard.garbage ORDER BY random() LIMIT 20 FOR UPDATE SKIP LOCKED LOOP
        BEGIN
          EXECUTE 'DROP TABLE IF EXISTS ' || dropped;
          DELETE FROM reynard.garbage WHERE name = dropped;
          has_dropped := true;
        EXCEPTION WHEN lock_not_available OR dependent_objects_still_exist THEN NULL;
        END;
      END LOOP;
      RETURN has_dropped;
    END $$`

/** The tables of one database. Only numbers go into their names. */
export class TableNames {
  constructor(readonly database: number) {}

  documents(collection: number): string {
    return `reynard.documents_${this.database}_${collection}`
  }

  /** The sequence of the column `position`, by the name that PostgreSQL gives it. */
  positions(collection: number): string {
    return `${this.documents(collection)}_position_seq`
  }

  index(index: number): string {
    return `reynard.index_${this.database}_${index}`
  }

  /** An empty table that writers lock. Locking the documents themselves would shut out autovacuum. */
  gate(collection: number): string {
    return `reynard.gate_${this.database}_${collection}`
  }
}

/** Whether the text is free of the escapes that jsonb cannot hold: of NUL, and of half a surrogate pair. */
export const fitsJsonb = (json: string): boolean =>
  !json.includes('\\u') || !/(?<!\\)(\\\\)*\\u(0000|d[89a-f])/.test(json)

/**
 * `doc` is for SQL, and null unless the text fits jsonb. Writers set it, since PostgreSQL would plan the
 * expression of a generated column anew for each statement.
 */
export function createDocumentTable(table: string, wantedPartitions: number): string {
  const count = Math.min(wantedPartitions, MAX_PARTITIONS)
  const partitions = Array.from(
    { length: count > 1 ? count : 0 },
    (_, at) =>
      `CREATE TABLE ${table}_${at} PARTITION OF ${table} FOR VALUES WITH (MODULUS ${count}, REMAINDER ${at}) ${ROOM}`,
  )
  const columns =
    'entry bytea PRIMARY KEY, position bigserial, key text NOT NULL, json text NOT NULL, doc jsonb'
  return [
    `CREATE TABLE ${table} (${columns}) ${count > 1 ? 'PARTITION BY HASH (entry)' : ROOM}`,
    ...partitions,
    `CREATE INDEX ON ${table} (position)`,
  ].join(';')
}

/**
 * `document` is the primary entry of the document, and `whole` is set where `entry` had to be shortened. An entry
 * that carries something has its document's `key` too.
 */
export const createIndexTable = (table: string, isUnique: boolean): string =>
  `CREATE TABLE ${table} (
    entry bytea, position bigint NOT NULL, document bytea NOT NULL, whole bytea, key text, carried text,
    PRIMARY KEY (${isUnique ? 'entry' : 'entry, position'})
  )`

export const quoteName = (name: string): string => `"${name.replaceAll('"', '""')}"`

/** PostgreSQL would cut a long name short. No database or collection has a number for a name. */
const fitting = (prefix: string, name: string, id: number): string =>
  prefix + (Buffer.byteLength(prefix + name) <= MAX_NAME_BYTES ? name : id)

export const viewSchemaOf = (database: number, name: string): string => fitting('reynard_', name, database)

export const viewNameOf = (collection: number, name: string): string =>
  quoteName(fitting('', name, collection))
