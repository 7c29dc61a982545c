import { readdirSync, readFileSync, realpathSync } from 'node:fs'
import { join, relative, sep } from 'node:path'
import { isFile, isFolder, isWithin, statOf } from '../../modules/fs/paths.js'
import { arangoError } from '../../values/errors.js'
import { globMatcher } from '../glob.js'
import { MANIFEST_FILE } from '../manifest/read.js'
import { checkUnpackedSize } from './limits.js'
import { writeZip, type BundleEntry } from './zip.js'

const IGNORE_FILE = '.foxxignore'
const ALWAYS_IGNORED = new Set(['.git', '.svn', '.hg', '.DS_Store'])

export interface PackOptions {
  /** Folders to leave out: a server's data may lie inside the service's folder. */
  excluded?: string[]
  /** Leaves out what `.foxxignore` lists. That is the client's business: a server takes a folder whole. */
  forUpload?: boolean
}

export function packFolder(folder: string, { excluded = [], forUpload = false }: PackOptions = {}): Buffer {
  if (!isFile(join(folder, MANIFEST_FILE))) {
    throw arangoError('SERVICE_MANIFEST_NOT_FOUND', `the folder ${folder} has no ${MANIFEST_FILE}`)
  }
  const root = realpathSync(folder)
  const skipped = excluded.filter(isFolder).map((path) => realpathSync(path))
  const isIgnored = forUpload ? readIgnoreRules(root) : undefined
  const entries: BundleEntry[] = []
  let bytes = 0

  function add(path: string, kind: BundleEntry['kind'], content: () => Buffer, size = 0): void {
    if (isIgnored?.(kind === 'file' ? path : `${path}/`)) return
    entries.push({ path, kind, read: content })
    checkUnpackedSize(entries.length, (bytes += size))
  }

  function visit(parent: string, prefix: string, ancestors: string[]): void {
    for (const name of readdirSync(parent).sort()) {
      const path = prefix + name
      const stats = statOf(join(parent, name))
      if (!stats || ALWAYS_IGNORED.has(name)) continue
      const real = realpathSync.native(join(parent, name))
      if (skipped.includes(real) || ancestors.includes(real)) continue
      if (stats.isFile()) {
        add(path, 'file', () => readFileSync(real), stats.size)
      } else if (real !== join(root, path) && isWithin(root, real)) {
        // A link to a folder of the service stays a link: pnpm's layout depends on it.
        add(path, 'link', () => Buffer.from(relative(join(root, prefix), real).replaceAll(sep, '/')))
      } else if (stats.isDirectory()) {
        add(path, 'folder', () => Buffer.alloc(0))
        visit(real, `${path}/`, [...ancestors, real])
      }
    }
  }

  visit(root, '', [root])
  return writeZip(entries)
}

/**
 * As foxx-cli reads them: a rule covers a folder's content only if it ends with a slash, it starts at
 * the top only if it starts with one, and an exception wins wherever it stands.
 */
function readIgnoreRules(folder: string): ((path: string) => boolean) | undefined {
  const file = join(folder, IGNORE_FILE)
  if (!isFile(file)) return undefined
  const rules = readFileSync(file, 'utf8')
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line !== '')
    .map((line) => {
      const pattern = line.replace(/^!/, '').replace(/\/$/, '/**')
      const glob = pattern.startsWith('/') ? pattern.slice(1) : `**/${pattern}`
      return { matches: globMatcher(glob), ignores: !line.startsWith('!') }
    })
  return (path) => {
    const matching = rules.filter(({ matches }) => matches(path))
    return matching.length > 0 && matching.every(({ ignores }) => ignores)
  }
}
