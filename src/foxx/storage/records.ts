import type { Database } from '../../backend/database.js'
import { allDocuments, readDocument } from '../../backend/documents.js'
import { BUNDLES, SERVICES } from '../../backend/system-collections.js'
import { resultOf } from '../../backend/write-outcome.js'
import { arangoError } from '../../values/errors.js'
import { sha256 } from '../../values/hash.js'
import type { ValueObject } from '../../values/value.js'
import type { Manifest } from '../manifest/types.js'
import { isMount } from '../mount.js'

export interface ServiceOptions {
  /** Only the values that were set, as they were given. */
  configuration?: ValueObject
  dependencies?: ValueObject
  development?: boolean
  legacy?: boolean
}

/** A document of `_apps`. One restored from ArangoDB has only `mount`, `checksum` and `options`. */
export interface ServiceRecord {
  _key?: string
  _rev?: string
  mount: string
  /** The key of the bundle in `_appbundles`. */
  checksum: string
  options: ServiceOptions
  /** Tells apart two installations of one bundle, so that each starts from clean files. */
  installation?: string
  /** Counted up to have every thread load the service afresh. */
  restarts?: number
  /** A folder of the user's that a service in development mode runs from, in place of the cached files. */
  workingFolder?: string | undefined
  /** A copy for those who query the collection. A service runs by the manifest among its files. */
  manifest?: Manifest
}

export const checksumOf = (bundle: Buffer): string => sha256(bundle)

/** Leaves out ArangoDB's system services, which a restored dump may hold. */
export const readRecords = (db: Database): ServiceRecord[] =>
  allDocuments<ServiceRecord>(db.collection(SERVICES))
    .filter((record) => isMount(record.mount))
    .map((record) => ({ ...record, options: record.options ?? {} }))

export const findRecord = (db: Database, mount: string): ServiceRecord | undefined =>
  readRecords(db).find((record) => record.mount === mount)

/** Equal for two records if a service that was loaded by the one will do for the other. */
export const versionOf = ({
  checksum,
  installation,
  options,
  restarts,
  workingFolder,
}: ServiceRecord): string => JSON.stringify([checksum, installation, options, restarts, workingFolder])

export const hasBundle = (db: Database, checksum: string): boolean =>
  db.collection(BUNDLES).read([checksum])[0] !== undefined

export function readBundle(db: Database, { mount, checksum }: ServiceRecord): Buffer {
  const stored = readDocument<{ _attachment?: string }>(db.collection(BUNDLES), String(checksum))
  if (stored?._attachment) return Buffer.from(stored._attachment, 'base64')
  throw arangoError('SERVICE_FILES_MISSING', `${BUNDLES} lacks the bundle of the service at ${mount}`)
}

/** These three are called in a transaction over both collections. */
export function writeRecord(db: Database, record: ServiceRecord, bundle?: Buffer): void {
  if (bundle) {
    const document = { _key: record.checksum, _attachment: bundle.toString('base64') }
    resultOf(db.collection(BUNDLES).insert([document], { overwriteMode: 'replace' }))
  }
  resultOf(db.collection(SERVICES).insert([record], { overwriteMode: 'replace' }))
}

export function removeRecord(db: Database, record: ServiceRecord): void {
  resultOf(db.collection(SERVICES).remove([record._key]))
}

export function removeBundleIfUnused(db: Database, checksum: string): void {
  if (!readRecords(db).some((record) => record.checksum === checksum))
    db.collection(BUNDLES).remove([checksum])
}
