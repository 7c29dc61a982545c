import { SYSTEM_DATABASE } from '../backend/backend.js'
import { arangoError } from '../values/errors.js'
import { readDump } from './dump/read.js'
import type { IncomingDatabase } from './incoming.js'
import { selectByName } from './outgoing.js'
import { Receiver, type Receipt } from './receive.js'
import type { Reporter } from './reporter.js'
import type { Site } from './site.js'
import { isCarriedSystemCollection } from './system-collections.js'

interface RestoreOptions {
  folder: string
  /** Where a dump of one database goes. Of a dump of all, the one to restore. */
  database: string | undefined
  /** Empty for all collections. */
  collections: readonly string[]
  overwrite: boolean
}

function chooseDatabases({ folder, database }: RestoreOptions, reporter: Reporter): IncomingDatabase[] {
  const { databases, isOfAll } = readDump(folder, reporter)
  if (!isOfAll) return databases.map((only) => ({ ...only, name: database ?? SYSTEM_DATABASE }))
  const chosen = databases.filter(({ name }) => database === undefined || name === database)
  if (chosen.length > 0) return chosen
  const names = databases.map(({ name }) => `'${name}'`).join(', ')
  throw arangoError('ARANGO_DATABASE_NOT_FOUND', `the dump has no database '${database}', only ${names}`)
}

export function restore(site: Site, options: RestoreOptions, reporter: Reporter): Promise<Receipt> {
  const databases = chooseDatabases(options, reporter).map((database) => ({
    ...database,
    collections: selectByName(database.collections, options.collections, 'the dump'),
    views: options.collections.length === 0 ? database.views : [],
  }))
  const hasSystemCollections = databases.some(({ collections }) =>
    collections.some(({ name }) => isCarriedSystemCollection(name)),
  )
  if (!hasSystemCollections && options.collections.length === 0) {
    reporter.note(
      'the dump has no graphs, user functions, users or services; arangodump adds them with --include-system-collections true',
    )
  }
  return new Receiver(site, options.overwrite, reporter).receive(databases)
}
