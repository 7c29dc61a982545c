import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { isFile } from '../../modules/fs/paths.js'
import type { Manifest } from '../manifest/types.js'
import { generationOf, readManifest } from '../manifest/read.js'
import { ownFilesOf } from '../paths.js'
import type { ServiceRegistry } from '../registry.js'
import type { ServiceOptions, ServiceRecord } from '../storage/records.js'

export interface ServiceSummary {
  mount: string
  name: string | undefined
  version: string | undefined
  provides: Record<string, string>
  development: boolean
  legacy: boolean
}

export interface ServiceDescription extends Omit<ServiceSummary, 'provides'> {
  path: string
  manifest: Manifest | undefined
  checksum: string
  /** Only in the answer to an install, and only if there are any. */
  warnings?: string[]
  options: ServiceOptions
}

/** A service with broken files must still be listed, so that it can be replaced or removed. */
function manifestOf(registry: ServiceRegistry, record: ServiceRecord): Manifest | undefined {
  try {
    return readManifest(registry.folderOf(record))
  } catch {
    return record.manifest
  }
}

export function describeService(registry: ServiceRegistry, record: ServiceRecord): ServiceDescription {
  const { mount, checksum, options, workingFolder } = record
  const manifest = manifestOf(registry, record)
  const path = workingFolder ?? registry.files.appPath(mount)
  return {
    mount,
    path,
    name: manifest?.name,
    version: manifest?.version,
    development: options.development === true,
    legacy: options.legacy === true || (manifest !== undefined && generationOf(manifest, path) === '2.x'),
    manifest,
    checksum,
    options: { configuration: {}, dependencies: {}, ...options },
  }
}

export function summarizeService(registry: ServiceRegistry, record: ServiceRecord): ServiceSummary {
  const { mount, name, version, manifest, development, legacy } = describeService(registry, record)
  return { mount, name, version, provides: manifest?.provides ?? {}, development, legacy }
}

export function readmeIn(folder: string): string | undefined {
  const path = ownFilesOf(folder)
    .filter((name) => /^readme(\.md)?$/i.test(name))
    .map((name) => join(folder, name))
    .findLast(isFile)
  return path && readFileSync(path, 'utf8')
}
