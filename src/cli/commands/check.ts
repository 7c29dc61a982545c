import { TARGETS } from '../../transfer/check/finding.js'
import { checkService } from '../../transfer/check/index.js'
import { CLIENT_FLAGS } from '../client.js'
import { defineCommand } from '../command.js'
import { flag } from '../flags.js'
import { print, printable, printJson, report } from '../output.js'

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`

export const check = defineCommand({
  args: ['DIR|ZIP'],
  details:
    'Reads the files that the manifest leads to, and runs none of them. It needs no server. The exit\n' +
    'status is 1 if it finds a problem.',
  flags: {
    target: flag.or(
      flag.choice(TARGETS, 'Where the data will live; arangodb4 is for serve --arangodb'),
      'reynard',
    ),
    json: CLIENT_FLAGS.json,
  },
  examples: ['reynard check ./service', 'reynard check service.zip --target arangodb4 --json'],
  run({ target, json }, path) {
    const verdict = checkService(path, target)
    const { name = path, generation, files, problems, unfollowed } = verdict
    if (json) {
      printJson(verdict)
    } else {
      for (const { file, line, message } of problems) print(printable(`${file}:${line}: ${message}`))
      for (const place of unfollowed)
        report(printable(`note: ${place} requires a computed name, so what it loads was not read`))
      const kind = generation ? `a Foxx ${generation} service` : 'not a service'
      print(
        printable(
          `${name} is ${kind}: ${counted(files, 'file')} read, ${counted(problems.length, 'problem')}`,
        ),
      )
    }
    return problems.length > 0 ? 1 : 0
  },
})
