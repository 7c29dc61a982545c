import { SYSTEM_DATABASE } from '../../backend/backend.js'
import type { Verification } from '../../backend/database.js'
import { Client, CLIENT_FLAGS, targetOf } from '../client.js'
import { defineCommand } from '../command.js'
import { flag } from '../flags.js'
import { print, printable, printJson } from '../output.js'

function describe({ collections, documents, indexes, problems }: Verification): string {
  const verdict = problems.length === 0 ? 'no problems' : ['problems:', ...problems].join('\n  ')
  return `${collections} collections, ${documents} documents, ${indexes} indexes, ${verdict}`
}

export const verify = defineCommand({
  details:
    'It reads a snapshot, so the server goes on meanwhile. The exit status is 1 if a problem is found.',
  flags: {
    ...CLIENT_FLAGS,
    database: flag.text('NAME', 'Check only this database (default: all)'),
  },
  examples: ['reynard verify', 'reynard verify --database shop --json'],
  async run(flags) {
    const call = async <T>(database: string, method: string, path: string): Promise<T> =>
      (await new Client(targetOf({ ...flags, database })).json<{ result: T }>(method, path)).result
    const databases =
      flags.database === undefined
        ? await call<string[]>(SYSTEM_DATABASE, 'GET', '/_api/database')
        : [flags.database]
    const results: (Verification & { database: string })[] = []
    for (const database of databases) {
      const result = await call<Verification>(database, 'POST', '/_admin/storage/verify')
      results.push({ database, ...result })
      if (!flags.json) print(printable(`${database}: ${describe(result)}`))
    }
    if (flags.json) printJson(results)
    return results.some(({ problems }) => problems.length > 0) ? 1 : 0
  },
})
