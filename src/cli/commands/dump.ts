import { writeDump, type Dumped } from '../../transfer/dump/write.js'
import { CLIENT_FLAGS, targetOf } from '../client.js'
import { defineCommand } from '../command.js'
import { flag, usageError } from '../flags.js'
import { printJson } from '../output.js'
import { TerminalReporter } from '../terminal-reporter.js'
import { printCollections, withSite } from '../transfer.js'

const isWorthListing = ({ collection, documents }: Dumped): boolean =>
  documents > 0 || !collection.startsWith('_')

export const dump = defineCommand({
  args: ['DIR'],
  details:
    "Writes arangodump's format: documents, indexes, graphs, user functions, services and, from _system,\n" +
    'the users. Each database is read as of one moment.',
  flags: {
    allDatabases: flag.switch('Dump every database, each to a folder of its own'),
    collection: flag.list('NAME', 'Dump only this collection'),
    compressOutput: flag.switch('Compress the data files with gzip'),
    overwrite: flag.switch('Replace an earlier dump in DIR'),
    noSnapshot: flag.switch('Read one collection after another, for a dump that outlasts a transaction'),
    ...CLIENT_FLAGS,
  },
  examples: ['reynard dump ./dump', 'reynard dump ./everything --all-databases --compress-output'],
  async run(flags, folder) {
    if (flags.allDatabases && flags.collection.length > 0)
      throw usageError('--collection needs one database, not --all-databases')
    const options = {
      folder,
      database: flags.allDatabases ? undefined : flags.database,
      collections: flags.collection,
      compress: flags.compressOutput,
      snapshot: !flags.noSnapshot,
      overwrite: flags.overwrite,
    }
    const collections = await withSite(targetOf(flags), (site) =>
      writeDump(site, options, new TerminalReporter()),
    )
    if (flags.json) printJson({ collections })
    else printCollections(collections.filter(isWorthListing), ({ documents }) => `${documents} written`)
  },
})
