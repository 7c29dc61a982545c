import { mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, relative, sep } from 'node:path'
import { extractBundle } from '../../foxx/bundle/extract.js'
import { bundleOf } from '../../foxx/bundle/source.js'
import { readSource } from '../../foxx/loader/compile.js'
import { ModuleSyntaxError } from '../../foxx/loader/errors.js'
import { MANIFEST_FILE } from '../../foxx/manifest/read.js'
import type { Generation } from '../../foxx/manifest/types.js'
import { outlineOf, type ServiceOutline } from '../../foxx/service/outline.js'
import { isFile, isFolder, isWithin } from '../../modules/fs/paths.js'
import { canonicalModuleName } from '../../modules/index.js'
import { UNAVAILABLE } from '../../modules/unavailable.js'
import { arangoError, ArangoError, messageOf } from '../../values/errors.js'
import { checkApis } from './apis.js'
import type { Finding, Problem, Target } from './finding.js'
import { checkQueries } from './queries.js'
import { requiresIn, type Require } from './requires.js'
import { Source } from './source.js'

interface Verdict {
  name: string | undefined
  /** Undefined if the manifest cannot be read. */
  generation: Generation | undefined
  /** How many of the service's own files were read. */
  files: number
  problems: Problem[]
  /** The places, as `file:line`, that require a module whose name only a run would tell. */
  unfollowed: string[]
}

const isCode = (file: string): boolean => /\.[cm]?[jt]s$/.test(file) && !file.endsWith('.d.ts')

/** Reads the files that a service's entry points lead to. It runs none of them. */
class Inspection {
  readonly problems: Problem[] = []
  readonly unfollowed: string[] = []
  /** Grows while it is gone through. */
  readonly files = new Set<string>()

  constructor(
    private readonly root: string,
    private readonly outline: ServiceOutline,
    private readonly target: Target,
  ) {}

  run(): void {
    for (const entry of this.#orReport(() => this.outline.entryFiles()) ?? []) {
      this.#follow(this.#orReport(() => this.outline.loader.resolveEntry(entry)))
    }
    for (const file of this.files) {
      const findings = this.#check(file).sort((a, b) => a.line - b.line)
      this.problems.push(...findings.map((finding) => ({ file: this.#nameOf(file), ...finding })))
    }
  }

  #nameOf(file: string): string {
    return relative(this.root, file).replaceAll(sep, '/')
  }

  #orReport<T>(readManifest: () => T): T | undefined {
    try {
      return readManifest()
    } catch (error) {
      this.problems.push(manifestProblem(error))
      return undefined
    }
  }

  #follow(file: string | undefined): void {
    if (file === undefined || !isCode(file) || !isWithin(this.root, file)) return
    if (!relative(this.root, file).split(sep).includes('node_modules')) this.files.add(file)
  }

  #check(file: string): Finding[] {
    try {
      this.outline.loader.checkSyntax(file)
    } catch (error) {
      if (!(error instanceof ModuleSyntaxError)) throw error
      const isDecorator = /^\s*@\w/.test(readSource(file).split('\n')[error.line - 1] ?? '')
      return [
        {
          kind: 'syntax',
          line: error.line,
          message: isDecorator ? 'a decorator needs a build step' : error.message,
        },
      ]
    }
    const source = new Source(file)
    const modules = requiresIn(source).flatMap((required): Finding[] => {
      const message = required.isComputed
        ? this.#followAll(required, file)
        : this.#faultOfRequire(required, file)
      return message && !required.isGuarded ? [{ kind: 'module', line: required.line, message }] : []
    })
    return [...modules, ...checkApis(source, this.target), ...checkQueries(source, this.target)]
  }

  /** `require('./routes/' + name)` may load any file of that folder. */
  #followAll({ name, line }: Require, from: string): undefined {
    const folder = join(dirname(from), name.slice(0, name.lastIndexOf('/') + 1))
    if (!name.startsWith('.') || !isFolder(folder))
      return void this.unfollowed.push(`${this.#nameOf(from)}:${line}`)
    for (const each of readdirSync(folder).sort())
      if (isFile(join(folder, each))) this.#follow(join(folder, each))
  }

  #faultOfRequire({ name }: Require, from: string): string | undefined {
    const found = this.outline.loader.locate(name, from)
    if (found?.kind === 'file') this.#follow(found.id)
    const feature = UNAVAILABLE.get(canonicalModuleName(name))?.feature
    if (feature) return `the module '${name}' is for ${feature}, which Reynard lacks`
    if (found) return undefined
    if (/^[./]/.test(name)) return `there is no file '${name}'`
    if (canonicalModuleName(name).startsWith('@arangodb')) return `Reynard has no module '${name}'`
    return `the package '${name}' is neither in the service's node_modules nor bundled; run npm install in the service`
  }
}

function manifestProblem(error: unknown): Problem {
  const message = messageOf(error)
  return {
    file: MANIFEST_FILE,
    kind: 'manifest',
    line: Number(/manifest\.json:(\d+)/.exec(message)?.[1] ?? 1),
    message,
  }
}

function checkFolder(folder: string, target: Target): Verdict {
  const root = realpathSync(folder)
  let outline: ServiceOutline
  try {
    outline = outlineOf(root)
  } catch (error) {
    if (!(error instanceof ArangoError)) throw error
    return {
      name: undefined,
      generation: undefined,
      files: 0,
      problems: [manifestProblem(error)],
      unfollowed: [],
    }
  }
  const inspection = new Inspection(root, outline, target)
  inspection.run()
  const { manifest, generation } = outline
  return {
    name: manifest.name,
    generation,
    files: inspection.files.size,
    problems: inspection.problems,
    unfollowed: inspection.unfollowed,
  }
}

/** `path` is a folder, a zip file or a single JavaScript file. */
export function checkService(path: string, target: Target): Verdict {
  if (isFolder(path)) return checkFolder(path, target)
  if (!isFile(path)) throw arangoError('SERVICE_SOURCE_NOT_FOUND', `there is no file or folder at ${path}`)
  const folder = mkdtempSync(join(tmpdir(), 'reynard-check-'))
  try {
    extractBundle(bundleOf(readFileSync(path), { folder }), folder)
    return checkFolder(folder, target)
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}
