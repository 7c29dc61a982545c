import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { isFile } from '../../modules/fs/paths.js'
import { arangoError, messageOf } from '../../values/errors.js'
import type { Value } from '../../values/value.js'
import { lineOfJsonFault } from '../json-fault.js'
import { decodeText } from '../paths.js'
import { normalizeManifest } from './normalize.js'
import type { Generation, Manifest } from './types.js'

export const MANIFEST_FILE = 'manifest.json'

export function readManifest(folder: string): Manifest {
  const path = join(folder, MANIFEST_FILE)
  if (!isFile(path)) throw arangoError('SERVICE_MANIFEST_NOT_FOUND', `the service has no ${MANIFEST_FILE}`)
  return normalizeManifest(parseManifest(decodeText(readFileSync(path))))
}

/** ArangoDB runs a service whose manifest is in a legacy code page, so that is no reason to refuse one. */
export const manifestWarnings = (manifest: Manifest): string[] =>
  Object.entries(manifest)
    .filter(([, value]) => JSON.stringify(value).includes('\uFFFD'))
    .map(
      ([field]) => `"${field}" in ${MANIFEST_FILE} has characters that are not UTF-8; save the file as UTF-8`,
    )

function parseManifest(text: string): Value {
  try {
    return JSON.parse(text) as Value
  } catch (error) {
    const reason = messageOf(error)
    const line = lineOfJsonFault(text)
    throw arangoError('MALFORMED_MANIFEST_FILE', `failed to parse ${MANIFEST_FILE}:${line}: ${reason}`)
  }
}

/** Most 2.x manifests name no engine, so the entry points decide, and failing those the scripts. */
export function generationOf(manifest: Manifest, folder: string): Generation {
  const isOldEngine = /^[\^~=v\s]*[12]\b/.test(manifest.engines?.arangodb ?? '')
  if (manifest.main !== undefined) return isOldEngine ? '2.x' : '3.x'
  const hasOldEntry = ['controllers', 'exports', 'assets', 'apps'].some((field) => field in manifest)
  const scripts = Object.values(manifest.scripts).map((script) => join(folder, script))
  return hasOldEntry || isOldEngine || scripts.some(usesOldApi) ? '2.x' : '3.x'
}

const usesOldApi = (script: string): boolean =>
  isFile(script) && /\bapplicationContext\b|org\/arangodb\/foxx['"]/.test(readFileSync(script, 'utf8'))
