import { inspect, types } from 'node:util'
import { runInNewContext, runInThisContext } from 'node:vm'
import { ArangoQueryCursor } from '../../modules/arangodb/cursor.js'
import { ResultSet } from '../../modules/arangodb/result-set.js'
import { codeOf } from '../../values/errors.js'
import { stringifyJson } from '../../values/json.js'
import type { Value } from '../../values/value.js'
import { print, printable, report } from '../output.js'
import { isAql, queryIn } from './entries.js'
import { forTerminal, printRows, type Rows, type Style } from './rows.js'
import type { Session } from './session.js'

/** A query without a LIMIT should not flood a terminal. */
const TERMINAL_ROWS = 200

const INTERRUPTED = `\nInterrupted. A query that was sent goes on; require('@arangodb/aql/queries') can kill it.`

function rowsOf(results: ResultSet): Rows {
  return {
    hasMore: () => results.hasNext(),
    take(limit) {
      const page: Value[] = []
      while (page.length < limit && results.hasNext()) page.push(results.next() ?? null)
      return page
    },
    extra: () => (results instanceof ArangoQueryCursor ? results.getExtra() : {}),
    // The user may hold it, and read on.
    dispose() {},
  }
}

/** The message, and of the stack only the user's own code. */
function describe(thrown: unknown): string {
  if (!types.isNativeError(thrown)) return `Uncaught ${inspect(thrown)}`
  const { stack = '' } = thrown
  const isOwn = (line: string): boolean =>
    /^\s+at /.test(line) && !/file:\/\/|node:|evalmachine|\bshell:\d|<anonymous>\)$/.test(line)
  // The stack of a syntax error begins with its place and an excerpt.
  const place = thrown.name === 'SyntaxError' ? /^[^]*?\n\n/.exec(stack)?.[0].trimEnd() : undefined
  return [...(place ? [place] : []), String(thrown), ...stack.split('\n').filter(isOwn)].join('\n')
}

/** Runs JavaScript and AQL, and shows what comes of it. Its methods tell whether the code ran without an error. */
export class Evaluator {
  constructor(
    private readonly session: Session,
    private readonly style: Style,
  ) {}

  runScript(source: string, filename: string | undefined): Promise<boolean> {
    return this.#attempt(() => runInThisContext(source, { filename }))
  }

  runEntry(entry: string): Promise<boolean> {
    return this.#attempt(async () => {
      if (isAql(entry))
        return this.#printRows(interruptibly(() => this.session.query({ query: queryIn(entry) })))
      // An object is likelier than a block.
      const code = /^\s*\{[^]*\}\s*$/.test(entry) && !/;\s*\}\s*$/.test(entry) ? `(${entry})` : entry
      return this.#show(await runInThisContext(code, { filename: 'shell', breakOnSigint: true }))
    })
  }

  async #attempt(action: () => unknown): Promise<boolean> {
    try {
      await this.session.run(action)
      return true
    } catch (error) {
      const isInterrupted = codeOf(error) === 'ERR_SCRIPT_EXECUTION_INTERRUPTED'
      if (isInterrupted) this.session.reconnect()
      report(isInterrupted ? INTERRUPTED : printable(describe(error)))
      return false
    }
  }

  #printRows(rows: Rows): Promise<void> {
    return printRows(rows, this.style, this.style === 'terminal' ? TERMINAL_ROWS : Infinity)
  }

  async #show(value: unknown): Promise<void> {
    if (value instanceof ResultSet) return this.#printRows(rowsOf(value))
    if (value === undefined) return
    print(this.style === 'terminal' ? forTerminal(value) : stringifyJson(value))
  }
}

/** Ctrl-C ends the action, even while it waits for the server. */
const interruptibly = <T>(action: () => T): T =>
  runInNewContext('action()', { action }, { breakOnSigint: true }) as T
