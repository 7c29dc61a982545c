import type { ModuleTable } from '../../modules/index.js'
import { FOXX_2 } from '../legacy/dialect.js'
import type { Globals, ModuleRun } from '../loader/loader.js'
import { BUNDLED_PACKAGES, type PackageTable } from '../loader/packages.js'
import type { Generation, Manifest } from '../manifest/types.js'
import { routesFileOf, startFromRoutesFile } from '../object/routes-file.js'
import type { Service } from './service.js'

/** What differs between the generations of Foxx. */
export interface Dialect {
  readonly packages: PackageTable
  /** Whether a relative name that leads nowhere is also looked for in the service's folder. */
  readonly relativeToRoot?: boolean
  /** They win over the modules that all generations have. */
  modules?(service: Service): ModuleTable
  globals?(service: Service): Globals
  /** The files that `start` runs, as the manifest names them. Their syntax is checked before an install. */
  entryFiles(manifest: Manifest): string[]
  /** Defines the service's routes and exports. */
  start(service: Service): ModuleRun
}

const FOXX_3: Dialect = {
  packages: BUNDLED_PACKAGES,
  entryFiles: ({ main }) => (main ? [main] : []),
  start(service) {
    const { loader, manifest } = service
    const routesFile = routesFileOf(service)
    if (routesFile) startFromRoutesFile(service, routesFile)
    else if (manifest.main) return loader.runMain(loader.resolveEntry(manifest.main))
    return { module: { exports: {} } }
  },
}

export const DIALECTS: Record<Generation, Dialect> = { '3.x': FOXX_3, '2.x': FOXX_2 }
