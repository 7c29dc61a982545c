import { statSync, type Stats } from 'node:fs'
import { isAbsolute, relative, sep } from 'node:path'

/** Undefined for any path that leads nowhere, also one that goes through a file or holds a NUL. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false })
  } catch {
    return undefined
  }
}

export const isFile = (path: string): boolean => statOf(path)?.isFile() ?? false

export const isFolder = (path: string): boolean => statOf(path)?.isDirectory() ?? false

/** Whether the path is the folder or lies below it, going by the names alone. */
export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path)
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way)
}
