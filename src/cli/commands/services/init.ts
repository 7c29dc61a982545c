import { existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { arangoError } from '../../../values/errors.js'
import { defineCommand } from '../../command.js'
import { flag } from '../../flags.js'
import { report } from '../../output.js'
import { templateFiles } from './template.js'

export const init = defineCommand({
  args: ['DIR'],
  details: 'It writes a service with validated routes that create, read, update and delete, and its tests.',
  flags: { collection: flag.or(flag.text('NAME', 'What the service stores'), 'items') },
  examples: ['reynard init todo', 'reynard init library --collection books'],
  run({ collection }, folder) {
    const name =
      basename(resolve(folder))
        .replace(/[^\w-]+/g, '-')
        .replace(/^[^a-z]+/i, '') || 'service'
    const files = templateFiles(name, collection)
    const taken = [...files.keys()].map((path) => join(folder, path)).find(existsSync)
    if (taken) throw arangoError('FILE_EXISTS', `${taken} exists already; nothing was written`)
    for (const [path, text] of files) {
      mkdirSync(dirname(join(folder, path)), { recursive: true })
      writeFileSync(join(folder, path), text)
    }
    report(`Wrote the service ${name} to ${folder}. In that folder, run it with: reynard dev .`)
  },
})
