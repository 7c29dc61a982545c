import { FORMATS } from '../../transfer/formats.js'
import { importFile, ON_DUPLICATE } from '../../transfer/import.js'
import { DATATYPES, type Datatype } from '../../transfer/table/options.js'
import { CLIENT_FLAGS, targetOf } from '../client.js'
import { defineCommand } from '../command.js'
import { flag, splitAssignment, usageError } from '../flags.js'
import { print, printJson } from '../output.js'
import { TerminalReporter } from '../terminal-reporter.js'
import { separatorOf, withSite } from '../transfer.js'

function pairsOf(texts: readonly string[], flagName: string): Map<string, string> {
  const pairs = texts.map((text) => {
    const [name, value] = splitAssignment(text)
    if (!name || !value) throw usageError(`${flagName} must be NAME=VALUE, not '${text}'`)
    return [name.trim(), value.trim()] as const
  })
  return new Map(pairs)
}

function datatypesOf(texts: readonly string[]): Map<string, Datatype> {
  const pairs = Array.from(pairsOf(texts, '--datatype'), ([name, value]) => {
    const datatype = DATATYPES.find((known) => known === value)
    if (!datatype) throw usageError(`--datatype takes ${DATATYPES.join(', ')}, not '${value}'`)
    return [name, datatype] as const
  })
  return new Map(pairs)
}

export const importCommand = defineCommand({
  args: ['FILE'],
  details:
    'FILE is JSON, JSON Lines, CSV or TSV, perhaps in gzip, or - for standard input. Its format, encoding,\n' +
    'separator and decimal mark are detected. The exit status is 1 if any row was refused.',
  flags: {
    collection: flag.text('NAME', 'The collection to fill'),
    createCollection: flag.switch('Create it if it is missing'),
    createCollectionType: flag.choice(['document', 'edge'], 'Its type (default: edge if a prefix is given)'),
    overwrite: flag.switch('Empty the collection first'),
    onDuplicate: flag.or(flag.choice(ON_DUPLICATE, 'What to do when a _key is taken'), 'error'),
    fromCollectionPrefix: flag.text('NAME', 'Put NAME/ before each _from that is only a key'),
    toCollectionPrefix: flag.text('NAME', 'Put NAME/ before each _to that is only a key'),
    overwriteCollectionPrefix: flag.switch('Also replace the collection where _from or _to names one'),
    translate: flag.list('OLD=NEW', 'Rename an attribute'),
    removeAttribute: flag.list('NAME', 'Leave out an attribute'),
    mergeAttributes: flag.list('NAME=TEMPLATE', "Add an attribute, as in 'name=[first] [last]'"),
    type: flag.choice(FORMATS, 'The format'),
    encoding: flag.text('NAME', 'The encoding, such as windows-1250 or shift_jis'),
    separator: flag.text('CHAR', 'What stands between fields; \\t is a tab'),
    quote: flag.text('CHAR', "What encloses a field, or '' for nothing (default: \")"),
    backslashEscape: flag.switch('A quote inside a field is written \\" and not ""'),
    decimal: flag.choice(['.', ','], 'The decimal mark'),
    datatype: flag.list('NAME=TYPE', `Fix a column's type: ${DATATYPES.join(', ')}`),
    convert: flag.choice(['true', 'false'], 'With false, fields are text unless --datatype says otherwise'),
    skipLines: flag.number('N', 'How many lines stand above the header'),
    headersFile: flag.text('FILE', 'Holds the header, for a file without one'),
    ignoreMissing: flag.switch('Take rows with too few or too many fields'),
    ...CLIENT_FLAGS,
  },
  examples: [
    'reynard import users.csv --collection users --create-collection --translate id=_key',
    'reynard import users.jsonl.gz --collection users --on-duplicate update',
    'reynard import knows.csv --collection knows --create-collection --from-collection-prefix users --to-collection-prefix users',
  ],
  async run(flags, file) {
    const { collection, fromCollectionPrefix: fromPrefix, toCollectionPrefix: toPrefix } = flags
    if (collection === undefined) throw usageError('--collection is missing')
    if (flags.quote !== undefined && flags.quote.length > 1) throw usageError('--quote must be one character')
    const type = flags.createCollectionType ?? (fromPrefix || toPrefix ? 'edge' : 'document')
    const options = {
      ...flags,
      file,
      collection,
      create: flags.createCollection ? type : undefined,
      fromPrefix,
      toPrefix,
      overwritePrefix: flags.overwriteCollectionPrefix,
      translations: pairsOf(flags.translate, '--translate'),
      removals: flags.removeAttribute,
      merges: pairsOf(flags.mergeAttributes, '--merge-attributes'),
      datatypes: datatypesOf(flags.datatype),
      separator: separatorOf(flags.separator),
      convert: flags.convert !== 'false',
    }
    const counts = await withSite(targetOf(flags), ({ backend }) =>
      importFile(backend.database(flags.database), options, new TerminalReporter()),
    )
    const { created, updated, ignored, refused } = counts
    if (flags.json) printJson(counts)
    else print(`${created} created, ${updated} updated, ${ignored} ignored, ${refused} refused`)
    return refused > 0 ? 1 : 0
  },
})
