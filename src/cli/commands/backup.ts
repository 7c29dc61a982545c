import { createWriteStream, statSync } from 'node:fs'
import { pipeline } from 'node:stream/promises'
import { SYSTEM_DATABASE } from '../../backend/backend.js'
import { writeWholeFile } from '../../transfer/output-file.js'
import { arangoError, messageOf } from '../../values/errors.js'
import { Client, CLIENT_FLAGS, targetOf } from '../client.js'
import { defineCommand } from '../command.js'
import { printable, printJson, report } from '../output.js'

const { database: _database, ...SERVER_WIDE_FLAGS } = CLIENT_FLAGS

export const backup = defineCommand({
  args: ['FILE'],
  details:
    'FILE is a .tar.gz of a data folder, with users and services. The server goes on meanwhile. To restore,\n' +
    'unpack it into an empty folder and give that to reynard serve --data.',
  flags: SERVER_WIDE_FLAGS,
  examples: ['reynard backup monday.tar.gz'],
  async run(flags, file = '') {
    const client = new Client(targetOf({ ...flags, database: SYSTEM_DATABASE }))
    const archive = await client.stream('POST', '/_admin/storage/backup')
    try {
      await writeWholeFile(file, (draft) =>
        pipeline(archive, createWriteStream(draft, { mode: 0o600, flush: true })),
      )
    } catch (cause) {
      throw arangoError('CANNOT_WRITE_FILE', `no backup was written to ${file}: ${messageOf(cause)}`, {
        cause,
      })
    }
    const bytes = statSync(file).size
    if (flags.json) printJson({ file, bytes })
    else report(`${bytes} bytes written to ${printable(file)}`)
  },
})
