import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { ownFilesOf } from '../../../foxx/paths.js'
import { arangoError } from '../../../values/errors.js'
import { defineCommand } from '../../command.js'
import { flag, usageError } from '../../flags.js'
import { report } from '../../output.js'

const TEMPLATE = fileURLToPath(new URL('../../../../templates/service', import.meta.url))

/** The names that the template uses. In code they stand only inside strings. */
const TEMPLATE_NAMES = /\b(my-service|things)\b/g

export const init = defineCommand({
  args: ['DIR'],
  details: 'It writes a service with validated routes that create, read, update and delete, and its tests.',
  flags: { collection: flag.or(flag.text('NAME', 'What the service stores'), 'items') },
  examples: ['reynard init todo', 'reynard init library --collection books'],
  run({ collection }, folder) {
    if (!/^[a-z]\w{0,63}$/i.test(collection)) {
      throw usageError('--collection must start with a letter and hold only letters, digits and "_"')
    }
    const paths = ownFilesOf(TEMPLATE)
    const taken = paths.map((path) => join(folder, path)).find(existsSync)
    if (taken) throw arangoError('FILE_EXISTS', `${taken} exists already; nothing was written`)
    const name =
      basename(resolve(folder))
        .replace(/[^\w-]+/g, '-')
        .replace(/^[^a-z]+/i, '') || 'service'
    for (const path of paths) {
      const text = readFileSync(join(TEMPLATE, path), 'utf8')
      mkdirSync(dirname(join(folder, path)), { recursive: true })
      writeFileSync(
        join(folder, path),
        text.replace(TEMPLATE_NAMES, (word) => (word === 'things' ? collection : name)),
      )
    }
    report(`Wrote the service ${name} to ${folder}. In that folder, run it with: reynard dev .`)
  },
})
