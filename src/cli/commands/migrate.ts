import { SYSTEM_DATABASE } from '../../backend/backend.js'
import { migrate as migrateServer, type Migrated } from '../../transfer/migrate.js'
import { CLIENT_FLAGS, targetOf } from '../client.js'
import { defineCommand } from '../command.js'
import { flag, usageError } from '../flags.js'
import { print, printJson } from '../output.js'
import { TerminalReporter } from '../terminal-reporter.js'
import { printCollections, printTotals, withSite } from '../transfer.js'

/** A URL that was copied from ArangoDB's web interface names a database. */
const DATABASE_IN_URL = /\/_db\/([^/]+).*$/

const differs = ({ source, documents }: Migrated): boolean => source !== documents

function describe(collection: Migrated): string {
  const { written, source, documents } = collection
  if (source === undefined) return `${written} copied`
  return `${written} copied, ${source} on the source, ${documents} here${differs(collection) ? ': DIFFERENT' : ''}`
}

export const migrate = defineCommand({
  details:
    'Copies every database with its graphs, user functions and services, and the users. It only reads the\n' +
    'source. Run it again to resume, or to fetch what has changed since. The exit status is 1 if the\n' +
    'counts differ at the end, or anything was refused.',
  flags: {
    from: flag.text('URL', 'The running ArangoDB or Reynard server to copy'),
    fromUsername: flag.text('NAME', 'The user there (default: root)'),
    fromPassword: flag.text('PASSWORD', 'The password there'),
    collection: flag.list('NAME', 'Copy only this collection of --database'),
    overwrite: flag.switch('Start afresh: replace collections that hold documents'),
    ...CLIENT_FLAGS,
    database: flag.text('NAME', 'Copy only this database'),
  },
  examples: [
    'REYNARD_FROM_PASSWORD=secret reynard migrate --from http://old.example.com:8529',
    'reynard migrate --from http://127.0.0.1:8530 --database shop',
  ],
  async run(flags) {
    if (flags.from === undefined) throw usageError('--from is missing')
    const named = DATABASE_IN_URL.exec(flags.from)?.[1]
    const database = flags.database ?? (named && decodeURIComponent(named))
    if (database === undefined && flags.collection.length > 0)
      throw usageError('--collection needs --database')
    const from = targetOf({
      server: flags.from.replace(DATABASE_IN_URL, ''),
      database: database ?? SYSTEM_DATABASE,
      username: flags.fromUsername,
      password: flags.fromPassword,
    })
    const options = { database, collections: flags.collection, overwrite: flags.overwrite }
    const receipt = await withSite(from, (source) =>
      withSite(targetOf({ ...flags, database: from.database }), (target) =>
        migrateServer(source, target, options, new TerminalReporter()),
      ),
    )
    const different = receipt.collections.filter(differs).length
    if (flags.json) {
      printJson({ ...receipt, different })
    } else {
      printCollections(receipt.collections, describe)
      printTotals(receipt)
      print(
        different === 0
          ? 'The counts are equal.'
          : `The counts differ for ${different} of the collections. Stop the writes to the source and run this again; after removals there, with --overwrite.`,
      )
    }
    return receipt.refused + different > 0 ? 1 : 0
  },
})
