import { join } from 'node:path'
import { createModules } from '../../modules/index.js'
import { ModuleLoader } from '../loader/loader.js'
import { generationOf, readManifest } from '../manifest/read.js'
import type { Generation, Manifest } from '../manifest/types.js'
import { DIALECTS } from './dialects.js'
import { serviceModules } from './modules.js'
import type { Service } from './service.js'

/** What can be known of a service without mounting it. */
export interface ServiceOutline {
  readonly manifest: Manifest
  readonly generation: Generation
  /** The files that the runtime runs, as the manifest names them. */
  entryFiles(): string[]
  /** Finds modules as the mounted service would. */
  readonly loader: Pick<ModuleLoader, 'resolveEntry' | 'locate' | 'checkSyntax'>
}

/** Only the names in a module table are needed here, and only its factories use the service. */
const UNMOUNTED = { registry: {} } as Service

export function outlineOf(folder: string): ServiceOutline {
  const manifest = readManifest(folder)
  const generation = generationOf(manifest, folder)
  const dialect = DIALECTS[generation]
  return {
    manifest,
    generation,
    entryFiles: () => [...dialect.entryFiles(manifest), ...Object.values(manifest.scripts)],
    loader: new ModuleLoader({
      root: folder,
      searchFolders: [join(folder, manifest.lib ?? '.'), folder],
      relativeToRoot: dialect.relativeToRoot,
      context: undefined,
      globals: {},
      builtIns: createModules({ modules: { ...serviceModules(UNMOUNTED), ...dialect.modules?.(UNMOUNTED) } }),
      packages: dialect.packages,
    }),
  }
}
