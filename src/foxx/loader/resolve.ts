import { realpathSync } from 'node:fs'
import { basename, dirname, join, relative, resolve } from 'node:path'
import type * as PackageMaps from 'resolve.exports'
import { requireBundled } from '../../modules/bundled.js'
import { isFile, isFolder, isWithin } from '../../modules/fs/paths.js'
import { readSource } from './compile.js'
import { parseJsonModule } from './json-module.js'

const EXTENSIONS = ['.js', '.json', '.cjs', '.mjs', '.ts', '.cts', '.mts', '.node']
const NODE_MODULES = 'node_modules'

/** Finds files as Node does, but looks for packages no further up than the service's folder. */
export class FileResolver {
  readonly #packages = new Map<string, PackageMaps.Package | undefined>()

  constructor(private readonly root: string) {}

  /** A path that may lack its extension or name a folder. */
  path(path: string): string | undefined {
    const file = asFile(path) ?? this.#asFolder(path)
    return file?.includes(NODE_MODULES) ? this.#withoutLinks(file) : file
  }

  package(name: string, from: string): string | undefined {
    const packageName = name.split('/', name.startsWith('@') ? 2 : 1).join('/')
    for (const parent of this.#foldersUpFrom(from)) {
      const modules = join(parent, NODE_MODULES)
      if (basename(parent) === NODE_MODULES || !isFolder(modules)) continue
      // ArangoDB knows no `exports`, so old services reach for files that a package does not list.
      const file =
        this.#mapped(join(modules, packageName), 'exports', `.${name.slice(packageName.length)}`) ??
        this.path(join(modules, name))
      if (file) return file
    }
    return undefined
  }

  /** A `#name` from the `imports` of the nearest package.json. */
  packageImport(name: string, from: string): string | undefined {
    const folder = [...this.#foldersUpFrom(from)].find((parent) => this.#packageIn(parent))
    return folder && this.#mapped(folder, 'imports', name)
  }

  *#foldersUpFrom(start: string): Iterable<string> {
    for (let folder = isWithin(this.root, start) ? start : this.root; ; folder = dirname(folder)) {
      yield folder
      if (folder === this.root) return
    }
  }

  #mapped(folder: string, field: 'exports' | 'imports', entry: string): string | undefined {
    const description = this.#packageIn(folder)
    if (!description?.[field]) return undefined
    const maps = requireBundled('resolve.exports') as typeof PackageMaps
    for (const require of [true, false]) {
      let target: string | undefined
      try {
        target = (maps[field](description, entry, { require }) || [])[0]
      } catch {
        continue // The library throws when no condition matches.
      }
      if (target)
        return target.startsWith('.') ? this.path(join(folder, target)) : this.package(target, folder)
    }
    return undefined
  }

  #asFolder(folder: string): string | undefined {
    const main: unknown = this.#packageIn(folder)?.main
    const start = typeof main === 'string' ? resolve(folder, main) : undefined
    return (start && (asFile(start) ?? asFile(join(start, 'index')))) ?? asFile(join(folder, 'index'))
  }

  #packageIn(folder: string): PackageMaps.Package | undefined {
    if (!this.#packages.has(folder)) {
      const file = join(folder, 'package.json')
      const description = isFile(file) ? parseJsonModule(readSource(file), file) : undefined
      this.#packages.set(folder, description as PackageMaps.Package | undefined)
    }
    return this.#packages.get(folder)
  }

  /** A linked package finds its dependencies from where it really is. The root may be a link itself. */
  #withoutLinks(file: string): string {
    const [realRoot, realFile] = [realpathSync.native(this.root), realpathSync.native(file)]
    return isWithin(realRoot, realFile) ? join(this.root, relative(realRoot, realFile)) : file
  }
}

/** TypeScript files import each other by the names that they would have after compilation. */
const asFile = (path: string): string | undefined =>
  [path, ...EXTENSIONS.map((extension) => path + extension), path.replace(/\.([cm]?)js$/, '.$1ts')].find(
    isFile,
  )
