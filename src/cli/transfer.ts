import { connectRemote } from '../remote/index.js'
import type { Receipt } from '../transfer/receive.js'
import type { Site } from '../transfer/site.js'
import { Client, type Target } from './client.js'
import { usageError } from './flags.js'
import { print, printable } from './output.js'

export async function withSite<T>(target: Target, use: (site: Site) => Promise<T>): Promise<T> {
  const backend = connectRemote(target)
  try {
    return await use({
      backend,
      call: async (database, method, path, options) =>
        (await new Client({ ...target, database }).bytes(method, path, options)).toString(),
    })
  } finally {
    backend.close()
  }
}

export function separatorOf(text: string | undefined): string | undefined {
  if (text === '\\t' || text === 'tab') return '\t'
  if (text === undefined || text.length === 1) return text
  throw usageError(`--separator must be one character, not '${text}'`)
}

export function printCollections<T extends { database: string; collection: string }>(
  collections: readonly T[],
  describe: (entry: T) => string,
): void {
  const names = collections.map(({ database, collection }) => printable(`${database}/${collection}`))
  const width = Math.max(...names.map((name) => name.length))
  collections.forEach((entry, index) => print(`${names[index]?.padEnd(width)}  ${describe(entry)}`))
}

export function printTotals({ collections, refused, leftOut }: Receipt): void {
  const written = collections.reduce((sum, collection) => sum + collection.written, 0)
  print(`${written} written, ${refused} refused, ${leftOut.length} left out`)
}
