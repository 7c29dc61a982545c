import { createRequire, isBuiltin } from 'node:module'
import { fileURLToPath } from 'node:url'
import { requireBundled } from '../../modules/bundled.js'
import { acceptOlderGraphQL } from './older-graphql.js'
import { acceptOlderJoi } from './older-joi.js'
import { REMOVED_TYPE_TESTS } from './older-util.js'
import { makeJoiSafer } from './safer-joi.js'

/** The npm packages that a service may require without shipping them: its name for each, and ours. */
export type PackageTable = Readonly<Record<string, string>>

export const BUNDLED_PACKAGES: PackageTable = Object.fromEntries(
  [
    'accepts',
    'ajv',
    'aqb',
    'chai',
    'content-disposition',
    'content-type',
    'dedent',
    'error-stack-parser',
    'expect.js',
    'extendible',
    'graphql',
    'graphql-sync',
    'http-errors',
    'i',
    'iconv-lite',
    'joi',
    'js-yaml',
    'lodash',
    'mime-types',
    'minimatch',
    'mocha',
    'ms',
    'qs',
    'range-parser',
    'semver',
    'sinon',
    'statuses',
    'timezone',
    'type-is',
    'underscore',
    'vary',
  ].map((name) => [name, name]),
)

const THIS_FILE = fileURLToPath(import.meta.url)

/** The file of a bundled package, or of a path inside one such as `lodash/get`. */
export function resolveBundled(given: string, packages: PackageTable): string | undefined {
  // In ArangoDB, `graphql` lies inside `graphql-sync`, and services reach for it there.
  const name = given.replace(/^graphql-sync\/node_modules\//, '')
  const [packageName = ''] = name.split('/', 1)
  if (!Object.hasOwn(packages, packageName)) return undefined
  return resolveAsNode(packages[packageName] + name.slice(packageName.length), THIS_FILE)
}

type Patch = (exports: unknown) => unknown

const PATCHES: Record<string, Patch[]> = {
  joi: [acceptOlderJoi, makeJoiSafer],
  'joi-6': [makeJoiSafer],
  'graphql/type/definition': [acceptOlderGraphQL],
}

let patchesByFile: Map<string | undefined, Patch[]> | undefined

/** Mends a bundled file that has just run, and makes it accept what the versions in ArangoDB accepted. */
export function patchBundled(file: string, exports: unknown): void {
  patchesByFile ??= new Map(
    Object.entries(PATCHES).map(([name, patches]) => [resolveAsNode(name, THIS_FILE), patches]),
  )
  for (const patch of patchesByFile.get(file) ?? []) patch(exports)
}

export function resolveAsNode(name: string, fromFile: string): string | undefined {
  try {
    return createRequire(fromFile).resolve(name)
  } catch {
    return undefined
  }
}

export const asNodeModuleName = (name: string): string | undefined =>
  isBuiltin(name) ? `node:${name.replace(/^node:/, '')}` : undefined

/** A copy where the exports are a plain object, so that a service that patches `path` patches its own. */
export function copyOfNodeModule(name: string): unknown {
  const exports = requireBundled(name) as object
  if (Object.getPrototypeOf(exports) !== Object.prototype) return exports
  const copy = name === 'node:util' ? { ...REMOVED_TYPE_TESTS } : {}
  return Object.defineProperties(copy, Object.getOwnPropertyDescriptors(exports))
}
