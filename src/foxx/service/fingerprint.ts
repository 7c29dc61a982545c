import { join } from 'node:path'
import { isFolder, statOf } from '../../modules/fs/paths.js'
import { ownFilesOf } from '../paths.js'

/** Differs after a file of the service has changed, or a package was added or removed. */
export function fingerprintOf(folder: string): string {
  if (!isFolder(folder)) return ''
  return [...ownFilesOf(folder), 'node_modules']
    .map((path) => {
      const stats = statOf(join(folder, path))
      return [path, stats?.size, stats?.ctimeMs].join()
    })
    .join('\n')
}
