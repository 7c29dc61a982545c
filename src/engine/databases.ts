import { SYSTEM_DATABASE } from '../backend/backend.js'
import type { Store, StoreFolder } from '../store/store.js'
import { arangoError } from '../values/errors.js'
import type { DatabaseRecord } from './catalog/records.js'
import { SchemaEditor } from './catalog/schema-editor.js'
import { parseSchema } from './catalog/schema.js'
import { addSystemCollections } from './catalog/system-collections.js'

export const SYSTEM_RECORD: DatabaseRecord = { id: 1, name: SYSTEM_DATABASE, options: {} }

function addSystemCollectionsOnce(store: Store, isSystemDatabase: boolean): void {
  store.beginWrite({ mode: 'schema', collections: [], lockTimeout: Infinity })
  const editor = new SchemaEditor(store)
  if (editor.isNew) addSystemCollections(editor, isSystemDatabase)
  editor.save()
  store.commit()
}

const databasesIn = (system: Store): DatabaseRecord[] => parseSchema(system.readSchema().text).databases

const missing = (folder: StoreFolder, { id, name }: DatabaseRecord): Error =>
  arangoError(
    'ARANGO_CORRUPTED_DATAFILE',
    `${folder.describe(id)}, which holds database '${name}', is missing`,
  )

/** Creates `_system` in an empty folder, and makes sure that no database is missing from any other. */
export function prepareSystemDatabase(folder: StoreFolder): void {
  const stored = folder.list()
  if (stored.length > 0 && !stored.includes(SYSTEM_RECORD.id)) throw missing(folder, SYSTEM_RECORD)
  const store =
    stored.length > 0 ? folder.open(SYSTEM_RECORD.id) : folder.create(SYSTEM_RECORD.id, SYSTEM_DATABASE)
  try {
    addSystemCollectionsOnce(store, true)
    // In a shared folder, another node may be creating or dropping a database at this moment.
    const lost = folder.isShared ? undefined : databasesIn(store).find(({ id }) => !stored.includes(id))
    if (lost) throw missing(folder, lost)
  } finally {
    store.close()
  }
}

/** The store is complete and synced before `_system` names it. */
export function createDatabaseStore(folder: StoreFolder, { id, name }: DatabaseRecord): void {
  const store = folder.create(id, name)
  try {
    addSystemCollectionsOnce(store, false)
    folder.sync(id)
  } finally {
    store.close()
  }
}

/** Each database is copied as of one moment. No transaction spans two of them. */
export function copyDatabases(folder: StoreFolder, directory: string): void {
  const system = folder.copyTo(SYSTEM_RECORD.id, directory).open(SYSTEM_RECORD.id)
  try {
    for (const { id, name } of databasesIn(system)) {
      if (!folder.list().includes(id)) {
        throw arangoError('ARANGO_TRY_AGAIN', `database '${name}' was dropped during the backup: try again`)
      }
      folder.copyTo(id, directory)
    }
  } finally {
    system.close()
  }
}
