import { readFileSync } from 'node:fs'
import { relative, sep } from 'node:path'
import { sha1 } from '../../modules/crypto/hashes.js'
import { arangoError } from '../../values/errors.js'
import { readZip, writeZip, type BundleEntry } from '../bundle/zip.js'
import { MANIFEST_FILE } from '../manifest/read.js'
import type { ServiceRegistry } from '../registry.js'
import { ROUTES_FILE, routesFileOf } from './routes-file.js'

interface RoutesSource {
  /** Relative to the service's folder. */
  path: string
  text: string
  revision: string
}

const fileEntry = (path: string, content: unknown): BundleEntry => ({
  path,
  kind: 'file',
  read: () => Buffer.from(`${JSON.stringify(content, null, 2)}\n`),
})

/** Undefined for a service whose routes are code. */
export function readRoutes(registry: ServiceRegistry, mount: string): RoutesSource | undefined {
  const service = registry.service(mount)
  const file = routesFileOf(service)
  if (file === undefined) return undefined
  const text = readFileSync(file, 'utf8')
  return { path: relative(service.basePath, file).replaceAll(sep, '/'), text, revision: sha1(text) }
}

/** The bundle of a service that has nothing but these routes. */
export function bundleOfRoutes(mount: string, routes: unknown): Buffer {
  const manifest = { name: mount.split('/').at(-1), version: '1.0.0', main: ROUTES_FILE }
  return writeZip([fileEntry(MANIFEST_FILE, manifest), fileEntry(ROUTES_FILE, routes)])
}

/** The bundle of an installed service with other routes, unless its own have changed since `revision`. */
export function bundleWithRoutes(
  registry: ServiceRegistry,
  mount: string,
  routes: unknown,
  revision: unknown,
): Buffer {
  const current = readRoutes(registry, mount)
  if (!current) throw arangoError('HTTP_BAD_PARAMETER', `the service at ${mount} has no ${ROUTES_FILE}`)
  const { workingFolder } = registry.record(mount)
  if (workingFolder !== undefined) {
    throw arangoError(
      'HTTP_BAD_PARAMETER',
      `the service runs from ${workingFolder}; edit its ${ROUTES_FILE} there`,
    )
  }
  if (revision !== current.revision) {
    throw arangoError('ARANGO_CONFLICT', `${ROUTES_FILE} has changed since it was read`)
  }
  const entries = readZip(registry.runtime.manager(registry.database).bundle(mount))
  return writeZip(
    entries.map((entry) => (entry.path === current.path ? fileEntry(entry.path, routes) : entry)),
  )
}
