import { resolve } from 'node:path'
import { CLIENT_FLAGS, targetOf } from '../client.js'
import { defineCommand } from '../command.js'
import { flag, usageError } from '../flags.js'
import { Evaluator } from '../shell/evaluator.js'
import { converse } from '../shell/prompt.js'
import { styleOf } from '../shell/rows.js'
import { Session } from '../shell/session.js'
import { readSource } from '../shell/source.js'

export const shell = defineCommand({
  args: ['[SCRIPT]', '[ARGUMENT...]'],
  details:
    "JavaScript with ArangoDB's `db`, `aql` and `@arangodb` modules, and AQL typed directly. A script finds its\n" +
    'arguments in ARGUMENTS. Input from a pipe is run as if it were typed, up to the first error.',
  flags: {
    eval: flag.text('CODE', 'Run this JavaScript or AQL, print its result and leave'),
    ...CLIENT_FLAGS,
  },
  examples: [
    'reynard shell --database shop',
    'reynard shell seed.js 1000',
    "reynard shell --eval 'db.users.count()'",
  ],
  async run(flags, script?: string, ...args: string[]) {
    if (script !== undefined && flags.eval !== undefined)
      throw usageError('give a script or --eval, not both')
    const file = script === undefined ? undefined : resolve(script)
    const source = file === undefined ? undefined : readSource(file)
    const session = new Session(targetOf(flags))
    session.check()
    session.installGlobals(file, args)
    const evaluator = new Evaluator(session, styleOf(flags.json))
    if (source !== undefined) return (await evaluator.runScript(source, file)) ? 0 : 1
    if (flags.eval !== undefined) return (await evaluator.runEntry(flags.eval)) ? 0 : 1
    return converse(session, evaluator)
  },
})
