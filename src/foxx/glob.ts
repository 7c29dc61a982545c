import { requireBundled } from '../modules/bundled.js'

type Minimatch = new (pattern: string, options: { dot: boolean }) => { match(path: string): boolean }

/** Tests paths, with forward slashes, against a pattern with `*` and `**`. */
export function globMatcher(pattern: string): (path: string) => boolean {
  const { Minimatch } = requireBundled('minimatch') as { Minimatch: Minimatch }
  const glob = new Minimatch(pattern, { dot: true })
  return (path) => glob.match(path)
}
