import { createInterface } from 'node:readline'
import { printable, report } from '../output.js'
import { complete } from './completion.js'
import { continues, isUnfinished } from './entries.js'
import type { Evaluator } from './evaluator.js'
import { HISTORY_SIZE, readHistory, writeHistory } from './history.js'
import type { Session } from './session.js'

const HELP = `Type JavaScript, or AQL such as: FOR d IN users LIMIT 5 RETURN d

  db._collections()          db._create(name)        db._useDatabase(name)
  db.<name>.save(document)   db._query(aql\`...\`)     db._explain(query)
  require('@arangodb/general-graph')                 arango.GET('/_api/version')

Tab completes. Ctrl-C drops the input or interrupts. exit or Ctrl-D leaves.`

const isExit = (entry: string): boolean => /^\s*\.?(exit|quit)(\(\))?;?\s*$/.test(entry)

async function fromTerminal(session: Session, evaluator: Evaluator): Promise<number> {
  let lines: string[] = []
  const terminal = createInterface({
    input: process.stdin,
    output: process.stdout.isTTY ? process.stdout : process.stderr,
    history: readHistory(),
    historySize: HISTORY_SIZE,
    completer: (line: string) => complete([...lines, line].join('\n'), session),
  })
  let isClosed = false
  const prompt = (): void => {
    terminal.setPrompt(lines.length > 0 ? '... ' : `${printable(session.databaseName)}> `)
    if (!isClosed) terminal.prompt()
  }
  terminal.on('history', writeHistory).on('close', () => (isClosed = true))
  terminal.on('SIGINT', () => {
    lines = []
    terminal.write('', { ctrl: true, name: 'e' })
    terminal.write('', { ctrl: true, name: 'u' })
    report('')
    prompt()
  })

  report(`Connected to ${session.target.url} as ${printable(session.target.username)}. Type help for help.`)
  prompt()
  for await (const line of terminal) {
    const entry = [...lines, line].join('\n')
    if (isExit(entry)) break
    lines = isUnfinished(entry, session) ? [...lines, line] : []
    if (/^\s*\.?help\s*$/.test(entry)) report(HELP)
    else if (lines.length === 0) {
      // In raw mode Ctrl-C is a key like any other, and nobody reads keys while code runs.
      process.stdin.setRawMode(false)
      await evaluator.runEntry(entry)
      if (!isClosed) process.stdin.setRawMode(true)
    }
    prompt()
  }
  terminal.close()
  return 0
}

async function fromPipe(session: Session, evaluator: Evaluator): Promise<number> {
  let entry = ''
  for await (const line of createInterface({ input: process.stdin, crlfDelay: Infinity })) {
    // Unlike typed input, what follows is at hand: a query that is whole may still go on.
    if (entry !== '' && !continues(entry, line, session)) {
      if (!(await evaluator.runEntry(entry))) return 1
      entry = ''
    }
    entry = entry === '' ? line : `${entry}\n${line}`
    if (isExit(entry)) return 0
  }
  return (await evaluator.runEntry(entry)) ? 0 : 1
}

/** Reads entries from standard input until it ends, and gives the exit status. */
export const converse = (session: Session, evaluator: Evaluator): Promise<number> =>
  (process.stdin.isTTY ? fromTerminal : fromPipe)(session, evaluator)
