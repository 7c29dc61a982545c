import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { arangoError, messageOf } from '../../values/errors.js'
import type { Value } from '../../values/value.js'
import { lineOfJsonFault } from '../json-fault.js'
import { isFile, withoutByteOrderMark } from '../paths.js'
import { normalizeManifest } from './normalize.js'
import type { Generation, Manifest } from './types.js'

export const MANIFEST_FILE = 'manifest.json'

export function readManifest(folder: string): Manifest {
  const path = join(folder, MANIFEST_FILE)
  if (!isFile(path)) throw arangoError('SERVICE_MANIFEST_NOT_FOUND', `the service has no ${MANIFEST_FILE}`)
  return normalizeManifest(parseManifest(withoutByteOrderMark(readFileSync(path, 'utf8'))))
}

function parseManifest(text: string): Value {
  try {
    return JSON.parse(text) as Value
  } catch (error) {
    const reason = messageOf(error)
    const line = lineOfJsonFault(text)
    throw arangoError('MALFORMED_MANIFEST_FILE', `failed to parse ${MANIFEST_FILE}:${line}: ${reason}`)
  }
}

/** Most 2.x manifests name no engine, so it counts only where the entry points say nothing. */
export function generationOf(manifest: Manifest): Generation {
  if (manifest.main !== undefined) return '3.x'
  if (['controllers', 'exports', 'assets', 'apps'].some((field) => manifest[field] !== undefined))
    return '2.x'
  return /^[\^~=v\s]*[12]\b/.test(manifest.engines?.arangodb ?? '') ? '2.x' : '3.x'
}
