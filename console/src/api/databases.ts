import { createContext } from 'preact'
import { Database, system } from './database.js'
import { path } from './http.js'

/** The databases that the user may open, with `_system` first. */
export async function listDatabases(user: string | undefined): Promise<Database[]> {
  const levels =
    user === undefined
      ? (await system.result<string[]>('/_api/database')).map((name) => [name, 'rw'] as const)
      : Object.entries(await system.result<Record<string, string>>(path`/_api/user/${user}/database`))
  return levels
    .filter(([, level]) => level !== 'none')
    .map(([name, level]) => new Database(name, level === 'rw'))
    .sort(
      (a, b) =>
        Number(b.name === system.name) - Number(a.name === system.name) || a.name.localeCompare(b.name),
    )
}

export const Databases = createContext({ all: [] as Database[], reload: (): void => {} })
