import { SYSTEM_DATABASE } from '../../backend/backend.js'
import { restore as restoreDump } from '../../transfer/restore.js'
import { CLIENT_FLAGS, targetOf } from '../client.js'
import { defineCommand } from '../command.js'
import { flag } from '../flags.js'
import { printJson } from '../output.js'
import { TerminalReporter } from '../terminal-reporter.js'
import { printCollections, printTotals, withSite } from '../transfer.js'

export const restore = defineCommand({
  args: ['DIR'],
  details:
    'DIR comes from arangodump or reynard dump, of one database or of all. Missing databases are created.\n' +
    'The exit status is 1 if any document or index was refused.',
  flags: {
    collection: flag.list('NAME', 'Restore only this collection'),
    overwrite: flag.switch('Replace collections that hold documents'),
    ...CLIENT_FLAGS,
    database: flag.text(
      'NAME',
      `Where a dump of one database goes (default: ${SYSTEM_DATABASE}); of a dump of all, the one to take`,
    ),
  },
  examples: ['reynard restore ./dump --database shop', 'reynard restore ./everything --overwrite'],
  async run(flags, folder) {
    const { database, collection: collections, overwrite } = flags
    const target = targetOf({ ...flags, database: database ?? SYSTEM_DATABASE })
    const receipt = await withSite(target, (site) =>
      restoreDump(site, { folder, database, collections, overwrite }, new TerminalReporter()),
    )
    if (flags.json) {
      printJson(receipt)
    } else {
      printCollections(receipt.collections, ({ written, documents }) => `${documents ?? written} restored`)
      printTotals(receipt)
    }
    return receipt.refused > 0 ? 1 : 0
  },
})
