import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path'
import { pathToFileURL } from 'node:url'
import { requireBundled } from '../../modules/bundled.js'
import { isFile } from '../../modules/fs/paths.js'
import type { ModuleRegistry } from '../../modules/index.js'
import { compileModule, readSource, type CompiledModule, type CompileOptions } from './compile.js'
import { ModuleNotFoundError } from './errors.js'
import { parseJsonModule } from './json-module.js'
import {
  asNodeModuleName,
  copyOfNodeModule,
  patchBundled,
  resolveAsNode,
  resolveBundled,
  type PackageTable,
} from './packages.js'
import { FileResolver } from './resolve.js'

export type Globals = Record<string, unknown>

interface LoaderOptions {
  /** The service's folder. */
  root: string
  /** Where entry files and, as a last resort, bare names are looked for, in order. */
  searchFolders: readonly string[]
  /** Whether a relative name that leads nowhere is tried in `searchFolders` too, as in 2.x. */
  relativeToRoot?: boolean | undefined
  /** Becomes `module.context`. */
  context: unknown
  globals: Globals
  builtIns: ModuleRegistry
  packages: PackageTable
}

interface ServiceModule {
  readonly id: string
  readonly filename: string
  readonly context: unknown
  readonly parent: ServiceModule | null
  readonly children: ServiceModule[]
  readonly paths: string[]
  exports: unknown
  loaded: boolean
  readonly require: ((name: string) => unknown) & { resolve(name: string): string }
}

export interface ModuleRun {
  readonly module: Pick<ServiceModule, 'exports'>
  /** A promise if the file awaits at its top level. */
  readonly finished?: unknown
}

interface RunOptions {
  mayAwait?: boolean
  globals?: Globals | undefined
}

type Origin = 'service' | 'shipped package' | 'bundled package'

interface Resolution {
  kind: 'file' | 'bundled file' | 'built-in' | 'node'
  id: string
}

// Compiled code holds no state. Each service runs it for itself, and so gets exports of its own.
const compiledBundledFiles = new Map<string, CompiledModule>()

const isRelative = (name: string): boolean => /^\.\.?([/\\]|$)/.test(name)

function importMetaOf({ filename, require }: ServiceModule): object {
  const urlOf = (id: string): string => (isAbsolute(id) ? pathToFileURL(id).href : id)
  return {
    url: urlOf(filename),
    filename,
    dirname: dirname(filename),
    resolve: (name: string) => urlOf(require.resolve(name)),
  }
}

/** One service's `require`. All that it loads is freed with it. */
export class ModuleLoader {
  readonly #cache = Object.create(null) as Record<string, ServiceModule | undefined>
  readonly #nodeModules = new Map<string, unknown>()
  readonly #files: FileResolver
  readonly #rootModule: ServiceModule

  constructor(private readonly options: LoaderOptions) {
    this.#files = new FileResolver(options.root)
    this.#rootModule = this.#createModule(join(options.root, 'manifest.json'), null, 'service')
  }

  /** As a file in the service's folder would. */
  require(name: string): unknown {
    return this.#rootModule.require(name)
  }

  /** The file that a manifest's `main` or script names. */
  resolveEntry(path: string): string {
    const file = this.#search(path)
    if (file) return file
    throw new ModuleNotFoundError(path, this.#hintFor(join(this.options.root, path)))
  }

  /** What `require(name)` in one of the service's own files would load. It loads nothing. */
  locate(name: string, from: string): Resolution | undefined {
    return this.#resolve(name, from, 'service')
  }

  checkSyntax(file: string): void {
    if (!file.endsWith('.json')) compileModule(file, { globalNames: [], mayAwait: true })
  }

  /** Runs a file even if it has run before. `globals` are further names that only this file sees. */
  run(file: string, globals?: Globals): ModuleRun {
    const module = this.#createModule(file, this.#rootModule, 'service')
    return { module, finished: this.#execute(module, 'service', { mayAwait: true, globals }) }
  }

  /** Like `run`, but a later `require` of the file gives the exports of this run. */
  runMain(file: string): ModuleRun {
    const module = (this.#cache[file] = this.#createModule(file, this.#rootModule, 'service'))
    return { module, finished: this.#execute(module, 'service', { mayAwait: true }) }
  }

  #resolve(name: string, from: string, origin: Origin): Resolution | undefined {
    const as = (kind: Resolution['kind'], id: string | undefined): Resolution | undefined =>
      id === undefined ? undefined : { kind, id }
    const { builtIns, packages, relativeToRoot } = this.options
    const folder = dirname(from)
    const nodeModule = as('node', asNodeModuleName(name))

    const timers = /^node:(timers.*)/.exec(nodeModule?.id ?? '')?.[1]
    if (timers && builtIns.has(timers)) return as('built-in', timers)
    if (nodeModule && (origin !== 'service' || name.startsWith('node:'))) return nodeModule
    if (origin === 'bundled package') return as('bundled file', resolveAsNode(name, from))
    if (isAbsolute(name) || isRelative(name)) {
      const path = resolve(folder, name) + (/(^|\/)\.*$/.test(name) ? sep : '')
      return as('file', this.#files.path(path) ?? (relativeToRoot ? this.#search(name) : undefined))
    }
    if (name.startsWith('#')) return as('file', this.#files.packageImport(name, folder))
    return (
      as('file', name === 'fs' ? undefined : this.#files.package(name, folder)) ??
      as('built-in', builtIns.has(name) ? name : undefined) ??
      nodeModule ??
      as('bundled file', resolveBundled(name, packages)) ??
      as('file', this.#search(name))
    )
  }

  #search(path: string): string | undefined {
    for (const folder of this.options.searchFolders) {
      const file = this.#files.path(join(folder, path))
      if (file) return file
    }
    return undefined
  }

  #hintFor(path: string): string {
    const isCoffee = isFile(`${path.replace(/\.coffee$/, '')}.coffee`)
    return isCoffee ? ': CoffeeScript is not supported, compile it to JavaScript first' : ''
  }

  #load({ kind, id }: Resolution, parent: ServiceModule): unknown {
    if (kind === 'built-in') return this.options.builtIns.require(id)
    if (kind === 'node') {
      if (!this.#nodeModules.has(id)) this.#nodeModules.set(id, copyOfNodeModule(id))
      return this.#nodeModules.get(id)
    }
    const cached = this.#cache[id]
    if (cached) return cached.exports
    const origin = kind === 'file' ? this.#originOf(id) : 'bundled package'
    const module = (this.#cache[id] = this.#createModule(id, parent, origin))
    try {
      this.#execute(module, origin)
    } catch (error) {
      delete this.#cache[id]
      throw error
    }
    if (origin === 'bundled package') patchBundled(id, module.exports)
    parent.children.push(module)
    return module.exports
  }

  #originOf(file: string): Origin {
    return relative(this.options.root, file).split(sep).includes('node_modules')
      ? 'shipped package'
      : 'service'
  }

  #createModule(filename: string, parent: ServiceModule | null, origin: Origin): ServiceModule {
    // Handlers often call `require`, so a name is looked up on disk only once.
    const resolutions = new Map<string, Resolution>()
    const locate = (name: string): Resolution => {
      if (typeof name !== 'string' || name === '') throw new TypeError('require needs the name of a module')
      const found = resolutions.get(name) ?? this.#resolve(name, filename, origin)
      if (!found) throw new ModuleNotFoundError(name, this.#hintFor(resolve(dirname(filename), name)))
      resolutions.set(name, found)
      return found
    }
    const require = Object.assign((name: string) => this.#load(locate(name), module), {
      resolve: (name: string) => locate(name).id,
      cache: this.#cache,
      extensions: {},
    })
    const module: ServiceModule = {
      id: filename,
      filename,
      context: this.options.context,
      parent,
      children: [],
      paths: [],
      exports: {},
      loaded: false,
      require,
    }
    return module
  }

  #execute(
    module: ServiceModule,
    origin: Origin,
    { mayAwait = false, globals: more }: RunOptions = {},
  ): unknown {
    const { filename } = module
    let finished: unknown
    if (filename.endsWith('.json')) {
      module.exports = parseJsonModule(readSource(filename), filename)
    } else if (filename.endsWith('.node')) {
      module.exports = requireBundled(filename)
    } else {
      const importMeta = importMetaOf(module)
      const globals = { ...this.options.globals, ...more }
      const compiled = this.#compile(filename, origin, { globalNames: Object.keys(globals), mayAwait })
      const body = compiled(filename, dirname(filename), importMeta, ...Object.values(globals))
      finished = body.call(module.exports, module.exports, module.require, module)
    }
    module.loaded = true
    return finished
  }

  #compile(file: string, origin: Origin, options: CompileOptions): CompiledModule {
    if (origin !== 'bundled package') return compileModule(file, options)
    const key = [file, ...options.globalNames].join()
    const compiled = compiledBundledFiles.get(key) ?? compileModule(file, options)
    compiledBundledFiles.set(key, compiled)
    return compiled
  }
}
