import { arangoError, notImplemented } from '../../values/errors.js'
import { isObject } from '../../values/value.js'
import type { Manifest } from '../manifest/types.js'

export interface AssetDefinition {
  files: string[]
  basePath?: string
  contentType?: string
}

const invalid = (field: string, expectation: string): Error =>
  arangoError('INVALID_SERVICE_MANIFEST', `manifest.json is invalid: "${field}" must be ${expectation}`)

/** The files under `controllers` or `exports` by name. A lone file has the empty name. */
export function filesUnder(
  manifest: Manifest,
  field: 'controllers' | 'exports',
): [name: string, file: string][] {
  const given = manifest[field] ?? {}
  const entries = Object.entries(isObject(given) ? given : { '': given })
  return entries.map(([name, file]) => {
    if (typeof file !== 'string') throw invalid(field, 'a file name, or an object of file names')
    if (file.endsWith('.coffee')) throw notImplemented(`CoffeeScript; compile ${file} to JavaScript first`)
    return [name, file]
  })
}

/** Services read their own `files`, where 2.x left a plain path as a string. */
export const filesAsWritten = ({ files }: Manifest): object =>
  Object.fromEntries(
    Object.entries(files).map(([prefix, file]) => [
      prefix,
      Object.keys(file).length === 1 ? file.path : file,
    ]),
  )

export function assetsOf({ assets = {} }: Manifest): [path: string, AssetDefinition][] {
  if (!isObject(assets)) throw invalid('assets', 'an object')
  return Object.entries(assets).map(([path, asset]) => {
    const files: unknown = isObject(asset) && asset.files
    if (!Array.isArray(files) || files.some((file) => typeof file !== 'string')) {
      throw invalid(`assets.${path}.files`, 'a list of file names')
    }
    return [path, asset as AssetDefinition]
  })
}
