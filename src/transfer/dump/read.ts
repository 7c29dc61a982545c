import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { basename, join } from 'node:path'
import { arangoError, messageOf } from '../../values/errors.js'
import { parseJson } from '../../values/json.js'
import { isObject, type ValueObject } from '../../values/value.js'
import { databaseOptionsOf, type IncomingCollection, type IncomingDatabase } from '../incoming.js'
import { openText, type TextFile } from '../input/encoding.js'
import { unreadable } from '../input/fault.js'
import { InputFile } from '../input/file.js'
import { readJsonLines } from '../input/json.js'
import type { Reporter } from '../reporter.js'
import type { Structure } from '../../backend/structure.js'
import { DATA_FILE, FORMAT_VERSION, MANIFEST, STRUCTURE_SUFFIX, UNFINISHED, VIEW_SUFFIX } from './layout.js'
import { changeOfRecord } from './records.js'

function readObject(path: string): ValueObject {
  try {
    const value = parseJson(new TextDecoder('utf-8', { fatal: true }).decode(readFileSync(path)))
    if (isObject(value)) return value
    throw new Error('it is not a JSON object')
  } catch (error) {
    throw unreadable(path, undefined, messageOf(error))
  }
}

/** Without the `._name` files that macOS adds to a copied folder. */
const namesIn = (folder: string): string[] =>
  readdirSync(folder)
    .filter((name) => !name.startsWith('._'))
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))

function assertReadable(folder: string): void {
  const refuse = (reason: string): Error => unreadable(folder, undefined, reason)
  const encryption = existsSync(join(folder, 'ENCRYPTION'))
    ? readFileSync(join(folder, 'ENCRYPTION'), 'utf8').trim()
    : ''
  if (encryption !== '' && encryption !== 'none') {
    throw refuse(
      `the dump is encrypted (${encryption}). Run arangodump again without --encryption.keyfile, or use reynard migrate`,
    )
  }
  if (namesIn(folder).some((name) => /\.data\.vpack(\.gz)?$/.test(name))) {
    throw refuse(
      'the dump is in VelocyPack. Run arangodump again with --dump-vpack false, or use reynard migrate',
    )
  }
  if (existsSync(join(folder, UNFINISHED)))
    throw refuse('the dump was interrupted before it was complete. Make it again')
}

function readStructure(path: string): Structure {
  const { parameters, indexes = [] } = readObject(path)
  if (isObject(parameters) && typeof parameters.name === 'string' && Array.isArray(indexes)) {
    return { parameters, indexes: indexes.filter((index) => isObject(index)) }
  }
  throw unreadable(path, undefined, 'it must have "parameters" with a "name", and "indexes"')
}

function collectionIn(folder: string, stem: string, names: string[], reporter: Reporter): IncomingCollection {
  const structure = readStructure(join(folder, stem + STRUCTURE_SUFFIX))
  const isOwn = (name: string): boolean => {
    const [, whole = '', withoutPart] = DATA_FILE.exec(name) ?? []
    // `a.1.data.json` is a part of `a`, unless there is a collection `a.1`.
    return whole === stem || (withoutPart === stem && !names.includes(whole + STRUCTURE_SUFFIX))
  }
  const paths = names.filter(isOwn).map((name) => join(folder, name))
  const files: TextFile[] = []
  return {
    // The manual's way to restore under another name is to rename the files.
    name: /_[\da-f]{32}$|^\d+$/.test(stem) ? (structure.parameters.name as string) : stem.normalize('NFC'),
    structure,
    size: paths.reduce((sum, path) => sum + statSync(path).size, 0),
    isCopiedIn: () => false,
    async verify() {
      if (paths.length === 0)
        reporter.note(`${join(folder, stem)} has no data file, so its collection stays empty`)
      for (const path of paths) files.push(await openText(await InputFile.open(path), reporter, 'utf-8'))
    },
    async *changes(progress) {
      for (const file of files) {
        for await (const entry of readJsonLines(file.text(progress))) {
          const place = `${file.name}, line ${entry.line}`
          yield 'fault' in entry
            ? { place, size: 0, fault: entry.fault }
            : { place, size: entry.size, ...changeOfRecord(entry.document) }
        }
      }
    },
  }
}

function readDatabase(folder: string, reporter: Reporter): IncomingDatabase {
  assertReadable(folder)
  const names = namesIn(folder)
  const {
    database,
    properties,
    reynardFormat = FORMAT_VERSION,
  } = names.includes(MANIFEST) ? readObject(join(folder, MANIFEST)) : {}
  if (reynardFormat !== FORMAT_VERSION)
    throw unreadable(folder, undefined, 'a newer Reynard made this dump. Upgrade to restore it')
  const stemsOf = (suffix: string): string[] =>
    names.filter((name) => name.endsWith(suffix)).map((name) => name.slice(0, -suffix.length))
  const stems = stemsOf(STRUCTURE_SUFFIX)
  const orphan = names.find(
    (name) =>
      DATA_FILE.exec(name)
        ?.slice(1)
        .some((stem) => stems.includes(stem)) === false,
  )
  if (orphan)
    throw unreadable(
      join(folder, orphan),
      undefined,
      `it has no ${STRUCTURE_SUFFIX} file; reynard import can load it`,
    )
  return {
    name: typeof database === 'string' ? database : basename(folder),
    options: isObject(properties) ? databaseOptionsOf(properties) : {},
    collections: stems.map((stem) => collectionIn(folder, stem, names, reporter)),
    views: stemsOf(VIEW_SUFFIX).map((stem) => stem.replace(/_[\da-f]{32}$/, '')),
  }
}

const holdsDatabase = (folder: string): boolean =>
  statSync(folder, { throwIfNoEntry: false })?.isDirectory() === true &&
  namesIn(folder).some((name) => name === MANIFEST || name.endsWith(STRUCTURE_SUFFIX))

/** A dump of all databases has a folder for each. */
export function readDump(
  folder: string,
  reporter: Reporter,
): { databases: IncomingDatabase[]; isOfAll: boolean } {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw arangoError(
      'FILE_NOT_FOUND',
      `${folder} is not a folder. A dump is one; unpack it if it is in an archive`,
    )
  }
  if (holdsDatabase(folder)) return { databases: [readDatabase(folder, reporter)], isOfAll: false }
  assertReadable(folder)
  const folders = namesIn(folder)
    .map((name) => join(folder, name))
    .filter(holdsDatabase)
  if (folders.length === 0)
    throw unreadable(folder, undefined, `it holds no dump: there is no ${MANIFEST} or *${STRUCTURE_SUFFIX}`)
  return { databases: folders.map((each) => readDatabase(each, reporter)), isOfAll: true }
}
