import { createRequest, requestWithParsedBody } from '../../modules/request/index.js'
import { notImplemented } from '../../values/errors.js'
import { BUNDLED_PACKAGES } from '../loader/packages.js'
import type { Dialect } from '../service/dialects.js'
import type { Service } from '../service/service.js'
import { mountAssets } from './assets.js'
import { controllerPrefixes } from './controller/controller.js'
import { filesAsWritten, filesUnder } from './manifest.js'

interface Joi {
  array(): { items: unknown }
}

export const FOXX_2: Dialect = {
  packages: { ...BUNDLED_PACKAGES, joi: 'joi-6', ramda: 'ramda' },
  relativeToRoot: true,
  modules: (service) => ({
    '@arangodb/request': () => createRequest(requestWithParsedBody),
    joi: () => withOlderNames(service.require('joi/lib/index.js') as Joi),
  }),

  globals({ context, manifest: { name, version } }) {
    const foxxFilename = (file: string): string => context.fileName(file)
    const additions = { name, version, appId: `app:${name}:${version}`, foxxFilename, path: foxxFilename }
    Object.assign(context.manifest, { files: filesAsWritten(context.manifest) })
    return {
      applicationContext: Object.assign(context, additions),
      appCollection: (collection: string) => context.collection(collection),
      appCollectionName: (collection: string) => context.collectionName(collection),
    }
  },

  entryFiles(manifest) {
    if (manifest.apps) throw notImplemented('the "apps" of ArangoDB 1.3; rewrite them as "controllers"')
    const named = [...filesUnder(manifest, 'exports'), ...filesUnder(manifest, 'controllers')]
    return [manifest.main ?? [], named.map(([, file]) => file)].flat()
  },

  start(service) {
    const { loader, manifest } = service
    const main = manifest.main ? loader.runMain(loader.resolveEntry(manifest.main)) : undefined
    const exports = exportsOf(service)
    for (const [prefix, file] of filesUnder(manifest, 'controllers')) {
      controllerPrefixes.set(service, prefix)
      loader.runMain(loader.resolveEntry(file))
    }
    mountAssets(service, service.router.root)
    return main && manifest.exports === undefined ? main : { module: { exports } }
  },
}

/** What the manifest's `exports` names. A service can ask for its own while it is still starting. */
export function exportsOf(service: Service): unknown {
  const entries = filesUnder(service.manifest, 'exports').map(([name, file]): [string, unknown] => [
    name,
    service.require(service.loader.resolveEntry(file)),
  ])
  return typeof service.manifest.exports === 'string' ? entries[0]?.[1] : Object.fromEntries(entries)
}

/** Services from before ArangoDB 2.6 know `array().items` as `includes`. Each service has its own joi. */
function withOlderNames(joi: Joi): Joi {
  const arrays = Object.getPrototypeOf(joi.array()) as { items: unknown; includes?: unknown }
  arrays.includes ??= arrays.items
  return joi
}
