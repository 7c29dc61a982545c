import { SqliteFolder } from '#dist/store/sqlite/folder.js'
import { tempFolder } from '#support/temp-folder.js'
import { storeContract } from '../store/contract.js'
import { engineSuite } from './suite.js'

storeContract('SQLite', () => new SqliteFolder(tempFolder()))
engineSuite('SQLite', () => ({ postgres: undefined }))
