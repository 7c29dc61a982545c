import { readdirSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { isRemoteSource, readLocalSource } from '../../../foxx/bundle/source.js'
import { MANIFEST_FILE, readManifest } from '../../../foxx/manifest/read.js'
import { decodeText } from '../../../foxx/paths.js'
import { lazyPackage } from '../../../modules/bundled.js'
import { isFile } from '../../../modules/fs/paths.js'
import { arangoError, messageOf } from '../../../values/errors.js'
import { closestName } from '../../../values/suggest.js'
import { isObject } from '../../../values/value.js'
import { CLIENT_FLAGS } from '../../client.js'
import { defineCommand } from '../../command.js'
import { flag, usageError } from '../../flags.js'
import { printJson } from '../../output.js'
import { printColumns } from './api.js'

interface StoreEntry {
  name: string
  version: string
  description?: string | undefined
  /** A path or URL, which may be relative to the index, or `git:user/repo:ref`. */
  source: string
}

const INDEX_FILE = 'index.json'
const TIMEOUT_MS = 300_000

const semver = lazyPackage<{ maxSatisfying(versions: string[], range: string): string | null }>('semver')

export const storeFlag = flag.text(
  'DIR|URL',
  `A store: a folder of services, or a place with an ${INDEX_FILE}`,
)

const isUrl = (place: string): boolean => /^https?:\/\//i.test(place) && URL.canParse(place)

const indexUrlOf = (store: string): URL =>
  new URL(store.endsWith('.json') ? store : `${store.replace(/\/$/, '')}/${INDEX_FILE}`)

async function fetchBytes(url: URL): Promise<Buffer> {
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(TIMEOUT_MS) })
    if (!response.ok) throw new Error(`the answer has the status ${response.status}`)
    return Buffer.from(await response.arrayBuffer())
  } catch (cause) {
    throw arangoError(
      'SERVICE_SOURCE_ERROR',
      `cannot download ${url.origin + url.pathname}: ${messageOf(cause)}`,
    )
  }
}

const isEntry = (entry: unknown): entry is StoreEntry =>
  isObject(entry) &&
  [entry.name, entry.version, entry.source, entry.description ?? ''].every(
    (field) => typeof field === 'string',
  )

function parseIndex(bytes: Buffer): StoreEntry[] {
  try {
    const entries: unknown = JSON.parse(decodeText(bytes))
    if (Array.isArray(entries) && entries.every(isEntry)) return entries
    throw new TypeError('it must be a list of objects with a name, a version and a source')
  } catch (cause) {
    throw arangoError('SERVICE_SOURCE_ERROR', `the store's ${INDEX_FILE} is invalid: ${messageOf(cause)}`)
  }
}

async function readStore(store: string): Promise<StoreEntry[]> {
  if (isUrl(store)) return parseIndex(await fetchBytes(indexUrlOf(store)))
  if (isFile(join(store, INDEX_FILE))) return parseIndex(readFileSync(join(store, INDEX_FILE)))
  return readdirSync(store)
    .filter((folder) => isFile(join(store, folder, MANIFEST_FILE)))
    .map((source) => {
      const { name = source, version = '0.0.0', description } = readManifest(join(store, source))
      return { name, version, description, source }
    })
}

/** The highest version of `name` or `name:range`: its bundle, or a `git:` source for the server to fetch. */
export async function sourceInStore(store: string, wanted: string): Promise<Buffer | string> {
  const [name = '', range = '*'] = wanted.split(':')
  const entries = await readStore(store)
  const named = entries.filter((entry) => entry.name === name)
  const best =
    semver().maxSatisfying(
      named.map(({ version }) => version),
      range,
    ) ?? range
  const source = named.find(({ version }) => version === best)?.source
  if (source === undefined) {
    const near =
      named.map(({ version }) => `${name}:${version}`).join(', ') ||
      closestName(
        name,
        entries.map((it) => it.name),
      )
    throw arangoError(
      'SERVICE_SOURCE_NOT_FOUND',
      `the store has no ${wanted}${near ? `; it has ${near}` : ''}`,
    )
  }
  if (isUrl(source)) return fetchBytes(new URL(source))
  if (isRemoteSource(source)) return source
  return isUrl(store)
    ? fetchBytes(new URL(source, indexUrlOf(store)))
    : readLocalSource(resolve(store, source))
}

export const search = defineCommand({
  args: ['[TEXT]'],
  details: 'With TEXT, only the services whose name or description holds it.',
  flags: { store: storeFlag, json: CLIENT_FLAGS.json },
  examples: ['reynard search --store ./services', 'reynard search mail --store https://example.com/services'],
  async run({ store, json }, text = '') {
    if (store === undefined) throw usageError('name a store with --store')
    const found = (await readStore(store)).filter(({ name, description = '' }) =>
      `${name}\n${description}`.toLowerCase().includes(text.toLowerCase()),
    )
    if (json) return printJson(found)
    printColumns([
      ['NAME', 'VERSION', 'DESCRIPTION'],
      ...found.map((it) => [it.name, it.version, it.description ?? '']),
    ])
  },
})
