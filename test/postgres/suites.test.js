import { after } from 'node:test'
import { PostgresFolder } from '#dist/store/postgres/folder.js'
import { makeCertificate } from '#support/certificate.js'
import { newPostgresDatabase, startPostgres } from '#support/postgres.js'
import { engineSuite } from '../engine/suite.js'
import { storeContract } from '../store/contract.js'
import { postgresSpecifics } from './specifics.js'

const certificate = makeCertificate()
const postgres = await startPostgres({ tls: certificate })
after(() => postgres.close())

storeContract('PostgreSQL', () => new PostgresFolder(newPostgresDatabase(postgres.url)))
engineSuite('PostgreSQL', () => ({ postgres: newPostgresDatabase(postgres.url) }))
postgresSpecifics(postgres, certificate)
