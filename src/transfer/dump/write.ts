import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Database } from '../../backend/database.js'
import type { StreamTransaction } from '../../backend/transactions.js'
import { arangoError } from '../../values/errors.js'
import { documentBatches } from '../../backend/batches.js'
import { databaseOptionsOf } from '../incoming.js'
import { outgoingCollections, type OutgoingCollection } from '../outgoing.js'
import { writeTextFile } from '../output-file.js'
import type { Reporter } from '../reporter.js'
import { viewNames, type Site } from '../site.js'
import {
  DATA_FILE,
  fileStemOf,
  folderNameOf,
  FORMAT_VERSION,
  MANIFEST,
  STRUCTURE_SUFFIX,
  UNFINISHED,
  VIEW_SUFFIX,
} from './layout.js'

interface DumpOptions {
  folder: string
  /** Undefined for all databases. */
  database: string | undefined
  /** Empty for all collections. */
  collections: readonly string[]
  compress: boolean
  /** Reads each database in one transaction. */
  snapshot: boolean
  /** Replaces an earlier dump in the folder. */
  overwrite: boolean
}

export interface Dumped {
  database: string
  collection: string
  documents: number
}

const writeJson = (path: string, value: unknown): void => writeFileSync(path, `${JSON.stringify(value)}\n`)

const isDumpFile = (name: string): boolean =>
  name === MANIFEST || DATA_FILE.test(name) || name.endsWith(STRUCTURE_SUFFIX) || name.endsWith(VIEW_SUFFIX)

/** Removes the files of an earlier dump, so that none passes for a part of the new one, and no others. */
function removeDump(folder: string): void {
  for (const name of readdirSync(folder)) {
    const path = join(folder, name)
    if (isDumpFile(name)) rmSync(path)
    else if (existsSync(join(path, MANIFEST))) removeDump(path)
  }
}

function* within<T>(snapshot: StreamTransaction | undefined, items: Generator<T>): Generator<T> {
  try {
    for (;;) {
      const next = snapshot ? snapshot.run(() => items.next()) : items.next()
      if (next.done) return
      yield next.value
    }
  } finally {
    items.return(undefined)
  }
}

async function writeData(
  path: string,
  batches: Iterable<string[]>,
  onBatch: (size: number) => void,
): Promise<void> {
  function* lines(): Generator<string> {
    for (const batch of batches) {
      yield batch.map((document) => `${document}\n`).join('')
      onBatch(batch.length)
    }
  }
  await writeTextFile(path, lines())
}

async function writeDatabase(
  database: Database,
  collections: readonly OutgoingCollection[],
  folder: string,
  options: DumpOptions,
  reporter: Reporter,
): Promise<Dumped[]> {
  const { name: databaseName } = database
  const properties = { name: databaseName, ...databaseOptionsOf(database.info()) }
  writeJson(join(folder, MANIFEST), {
    database: databaseName,
    useEnvelope: false,
    useVPack: false,
    properties,
    reynardFormat: FORMAT_VERSION,
  })
  writeFileSync(join(folder, 'ENCRYPTION'), 'none')
  const read = collections.filter(({ accounts }) => !accounts).map(({ name }) => name)
  const snapshot = options.snapshot ? database.transactions.begin({ collections: { read } }) : undefined
  const dumped: Dumped[] = []
  try {
    for (const { name, structure, count, accounts } of collections) {
      const stem = join(folder, fileStemOf(name))
      const entry = { database: databaseName, collection: name, documents: 0 }
      const progress = reporter.progress(`${databaseName}/${name}`, count)
      writeJson(stem + STRUCTURE_SUFFIX, structure)
      const batches = accounts ? [accounts] : within(snapshot, documentBatches(database.collection(name)))
      await writeData(`${stem}.data.json${options.compress ? '.gz' : ''}`, batches, (size) => {
        entry.documents += size
        progress.advance(size)
      }).finally(() => progress.end())
      dumped.push(entry)
    }
  } finally {
    if (snapshot?.status() === 'running') snapshot.abort()
  }
  return dumped
}

/** Writes arangodump's format. It holds no ids and no times, so equal data gives equal files. */
export async function writeDump(site: Site, options: DumpOptions, reporter: Reporter): Promise<Dumped[]> {
  const { folder } = options
  if (!options.overwrite && existsSync(folder) && readdirSync(folder).length > 0) {
    throw arangoError('CANNOT_OVERWRITE_FILE', `${folder} is not empty; --overwrite replaces the dump in it`)
  }
  // All that can be refused is asked for before an earlier dump is removed.
  const plan: { database: Database; collections: OutgoingCollection[] }[] = []
  for (const name of options.database === undefined ? site.backend.databaseNames() : [options.database]) {
    const database = site.backend.database(name)
    plan.push({
      database,
      collections: await outgoingCollections(site, database, options.collections, reporter),
    })
    for (const view of await viewNames(site, name))
      reporter.note(`the view '${view}' of '${name}' is left out; arangodump can dump it`)
  }
  // A dump holds password hashes and the configuration of services.
  mkdirSync(folder, { recursive: true, mode: 0o700 })
  writeFileSync(join(folder, UNFINISHED), '')
  removeDump(folder)
  const dumped: Dumped[] = []
  for (const { database, collections } of plan) {
    const own = options.database === undefined ? join(folder, folderNameOf(database.name)) : folder
    mkdirSync(own, { recursive: true })
    dumped.push(...(await writeDatabase(database, collections, own, options, reporter)))
  }
  rmSync(join(folder, UNFINISHED))
  return dumped
}
