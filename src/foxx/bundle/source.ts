import { readFileSync } from 'node:fs'
import { isFile, isFolder } from '../../modules/fs/paths.js'
import { download } from './download.js'
import { arangoError } from '../../values/errors.js'
import { MANIFEST_FILE } from '../manifest/read.js'
import type { FoxxOptions } from '../options.js'
import { packFolder, type PackOptions } from './folder.js'
import { badBundle, MAX_BUNDLE_BYTES } from './limits.js'
import { isZip, writeZip } from './zip.js'

/** The bytes of a zip or a JavaScript file, the path of one or of a folder, a URL, or `git:user/repo:ref`. */
export type ServiceSource = string | Buffer

type SourceOptions = Pick<FoxxOptions, 'allowRemoteSources' | 'folder'>

const SINGLE_FILE_MANIFEST = JSON.stringify({ main: 'index.js' })

export const isRemoteSource = (source: string): boolean => /^(https?:\/\/|git:)/i.test(source)

export function bundleOf(source: ServiceSource, options: SourceOptions): Buffer {
  const bytes = typeof source === 'string' ? readSource(source, options) : source
  if (bytes.length === 0) throw arangoError('SERVICE_SOURCE_NOT_FOUND', 'the source of the service is empty')
  if (bytes.length > MAX_BUNDLE_BYTES) throw badBundle(`it is larger than ${MAX_BUNDLE_BYTES} bytes`)
  if (isZip(bytes)) return bytes
  return writeZip([
    { path: MANIFEST_FILE, kind: 'file', read: () => Buffer.from(SINGLE_FILE_MANIFEST) },
    { path: 'index.js', kind: 'file', read: () => bytes },
  ])
}

function readSource(source: string, { allowRemoteSources, folder }: SourceOptions): Buffer {
  if (!isRemoteSource(source)) return readLocalSource(source, { excluded: [folder] })
  if (allowRemoteSources) return download(source)
  throw arangoError(
    'FORBIDDEN',
    'services are installed from a URL or from git: only if the server is started with --allow-install-from-remote',
  )
}

export function readLocalSource(path: string, options?: PackOptions): Buffer {
  if (isFolder(path)) return packFolder(path, options)
  if (isFile(path)) return readFileSync(path)
  throw arangoError('SERVICE_SOURCE_NOT_FOUND', `there is no file or folder at ${path}`)
}
