import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { Export, type ExportOptions } from '../../transfer/export.js'
import { formatOfName, FORMATS } from '../../transfer/formats.js'
import { writeTextFile } from '../../transfer/output-file.js'
import { codeOf } from '../../values/errors.js'
import { parseJson } from '../../values/json.js'
import { CLIENT_FLAGS, targetOf } from '../client.js'
import { defineCommand } from '../command.js'
import { flag, usageError } from '../flags.js'
import { printable, printJson, report } from '../output.js'
import { TerminalReporter } from '../terminal-reporter.js'
import { separatorOf, withSite } from '../transfer.js'

function sourceOf(collection?: string, query?: string, bindVars = '{}'): ExportOptions['source'] {
  if (collection !== undefined && query === undefined) return { collection }
  if (query !== undefined && collection === undefined) return { query, bindVars: parseJson(bindVars) }
  throw usageError('give either --collection or --query')
}

async function writeToStandardOutput(text: Iterable<string>): Promise<void> {
  try {
    await pipeline(Readable.from(text, { highWaterMark: 1 }), process.stdout, { end: false })
  } catch (error) {
    if (codeOf(error) !== 'EPIPE') throw error
  }
}

export const exportCommand = defineCommand({
  details:
    "In CSV and TSV, text that a spreadsheet would run as a formula gets a ' in front, unless --raw is given.",
  flags: {
    collection: flag.text('NAME', 'The collection to write'),
    query: flag.text('AQL', "Write a query's result instead"),
    bindVars: flag.text('JSON', 'The bind values of the query'),
    output: flag.text('FILE', 'Where to write; a name in .gz is compressed (default: standard output)'),
    type: flag.choice(FORMATS, "The format (default: by the file's name, or else jsonl)"),
    fields: flag.list('A,B', 'The attributes to write, in this order (default: all)'),
    separator: flag.text('CHAR', 'What stands between fields'),
    raw: flag.switch('Write text as it is, even if a spreadsheet would run it'),
    ...CLIENT_FLAGS,
  },
  examples: [
    'reynard export --collection users > users.jsonl',
    'reynard export --collection users --fields _key,name --output users.csv',
    "reynard export --query 'FOR u IN users FILTER u.active RETURN u' --output active.json.gz",
  ],
  run(flags) {
    const { output } = flags
    const options: ExportOptions = {
      source: sourceOf(flags.collection, flags.query, flags.bindVars),
      format: flags.type ?? formatOfName(output ?? '') ?? (flags.json && !output ? 'json' : 'jsonl'),
      fields: flags.fields.flatMap((names) => names.split(',')).map((name) => name.trim()),
      separator: separatorOf(flags.separator),
      raw: flags.raw,
    }
    return withSite(targetOf(flags), async ({ backend }) => {
      const text = new Export(backend.database(flags.database), options, new TerminalReporter())
      if (output === undefined || output === '-') return writeToStandardOutput(text)
      await writeTextFile(output, text)
      if (flags.json) printJson({ documents: text.documents })
      else report(`${text.documents} written to ${printable(output)}`)
    })
  },
})
