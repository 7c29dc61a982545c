import { after } from 'node:test'
import { PostgresFolder } from '#dist/store/postgres/folder.js'
import { newPostgresDatabase, startPostgres } from '#support/postgres.js'
import { engineSuite } from '../engine/suite.js'
import { storeContract } from '../store/contract.js'

const postgres = await startPostgres()
after(() => postgres.close())

storeContract('PostgreSQL', () => new PostgresFolder(newPostgresDatabase(postgres.url)))
engineSuite('PostgreSQL', () => ({ postgres: newPostgresDatabase(postgres.url) }))
