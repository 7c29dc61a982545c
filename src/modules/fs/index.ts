import { randomUUID } from 'node:crypto'
import nodeFs from 'node:fs'
import path from 'node:path'
import { arangoError, messageOf, type ErrorName } from '../../values/errors.js'
import { badParameter } from '../arguments.js'
import { currentScope } from '../scope.js'
import { tempFolder } from '../temp-files.js'
import { isFile, isFolder, statOf } from './paths.js'
import { unzipFile, zipFile } from './zip.js'

type Content = string | Uint8Array

const ERRORS_BY_CODE: Record<string, ErrorName> = { ENOENT: 'FILE_NOT_FOUND', EEXIST: 'FILE_EXISTS' }

const list = (directory: string): string[] => nodeFs.readdirSync(directory).sort()

function listBelow(root: string, relative: string): string[] {
  return list(path.join(root, relative)).flatMap((name) => {
    const entry = path.join(relative, name)
    return nodeFs.lstatSync(path.join(root, entry)).isDirectory()
      ? [entry, ...listBelow(root, entry)]
      : [entry]
  })
}

const getTempPath = (): string => tempFolder(currentScope().host.tempDirectory, 'files')

/** A relative `directory` is inside the temporary one. */
function getTempFile(directory = '', createFile = false): string {
  const folder = path.isAbsolute(directory) ? directory : tempFolder(getTempPath(), directory)
  const file = path.join(folder, `tmp-${randomUUID()}`)
  if (createFile) nodeFs.writeFileSync(file, '', { flag: 'wx' })
  return file
}

/** Like `join`, but no part can lead out of `base`. */
const safeJoin = (base: string, ...parts: string[]): string =>
  path.join(base, ...parts.map((part) => path.join(path.sep, part).slice(1)))

function removeDirectoryRecursive(directory: string): void {
  if (!nodeFs.statSync(directory).isDirectory()) throw badParameter(`'${directory}' is not a directory`)
  nodeFs.rmSync(directory, { recursive: true })
}

function copyFile(source: string, target: string): void {
  nodeFs.copyFileSync(source, isFolder(target) ? path.join(target, path.basename(source)) : target)
}

function move(source: string, target: string): void {
  if (isFolder(target)) throw badParameter(`cannot move onto the directory '${target}'`)
  nodeFs.renameSync(source, target)
}

const OPERATIONS = {
  exists: (file: string) => statOf(file) !== undefined,
  isFile,
  isDirectory: isFolder,
  size: (file: string) => nodeFs.statSync(file).size,
  mtime: (file: string) => Math.floor(nodeFs.statSync(file).mtimeMs / 1000),
  join: (...parts: string[]) => path.join(...parts),
  safeJoin,
  makeAbsolute: (file: string) => path.resolve(file),
  getTempPath,
  getTempFile,
  list,
  listTree: (directory: string) => ['', ...listBelow(directory, '')],
  read: (file: string) => nodeFs.readFileSync(file, 'utf8'),
  read64: (file: string) => nodeFs.readFileSync(file, 'base64'),
  readBuffer: (file: string) => nodeFs.readFileSync(file),
  write: (file: string, content: Content) => nodeFs.writeFileSync(file, content),
  append: (file: string, content: Content) => nodeFs.appendFileSync(file, content),
  chmod: (file: string, mode: string | number) => nodeFs.chmodSync(file, mode),
  makeDirectory: (directory: string) => nodeFs.mkdirSync(directory),
  makeDirectoryRecursive: (directory: string) => void nodeFs.mkdirSync(directory, { recursive: true }),
  remove: (file: string) => nodeFs.unlinkSync(file),
  removeDirectory: (directory: string) => nodeFs.rmdirSync(directory),
  removeDirectoryRecursive,
  copyFile,
  copyRecursive: (source: string, target: string) => nodeFs.cpSync(source, target, { recursive: true }),
  linkFile: (target: string, link: string) => nodeFs.symlinkSync(target, link),
  move,
  zipFile,
  unzipFile,
}

/** An operation with nothing to return gives true, and a system error becomes an `ArangoError`. */
const inArangoStyle =
  (operation: (...args: never[]) => unknown) =>
  (...args: never[]): unknown => {
    try {
      return operation(...args) ?? true
    } catch (error) {
      const { code, syscall } = error as NodeJS.ErrnoException
      if (code === undefined || syscall === undefined) throw error
      throw arangoError(ERRORS_BY_CODE[code] ?? 'SYS_ERROR', messageOf(error), { cause: error })
    }
  }

/** ArangoDB's `fs`. Names that it does not have, such as `promises`, are Node's. */
export function createFs(): object {
  const operations = Object.entries(OPERATIONS).map(
    ([name, operation]) => [name, inArangoStyle(operation)] as const,
  )
  return { ...nodeFs, ...Object.fromEntries(operations), pathSeparator: path.sep }
}
