import { createHash } from 'node:crypto'

export const MANIFEST = 'dump.json'
export const STRUCTURE_SUFFIX = '.structure.json'
export const VIEW_SUFFIX = '.view.json'

/** Captures the name before `.data.json`, and the same without the number that `--split-files` adds. */
export const DATA_FILE = /^((.+?)(?:\.\d+)?)\.data\.json(?:\.gz)?$/

/** Stands in a folder while a dump is written to it. */
export const UNFINISHED = 'UNFINISHED'

/** `reynardFormat` in the manifest. ArangoDB's dumps have none. */
export const FORMAT_VERSION = 1

const md5 = (text: string): string => createHash('md5').update(text).digest('hex')

const safely = (name: string): string => name.replace(/[^\w-]/g, '-').slice(0, 64)

/** The hash keeps apart names that differ only in case, or in characters that a file name cannot have. */
export const fileStemOf = (collection: string): string => `${safely(collection)}_${md5(collection)}`

export const folderNameOf = (database: string): string =>
  /^[a-z\d_-]{1,64}$/.test(database) ? database : fileStemOf(database)
