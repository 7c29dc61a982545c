import { parseQuery } from '../../aql/syntax/parse.js'
import type { Query } from '../../aql/syntax/tree.js'
import { ArangoError } from '../../values/errors.js'
import type { Template } from './source.js'

/** What a value in a template may stand for: a bind value, a name, nothing, or a piece of the query. */
export const PLACEHOLDER = 'unknown_'
const FILLERS = [
  `@${PLACEHOLDER}`,
  PLACEHOLDER,
  '',
  `@@${PLACEHOLDER}`,
  'ANY',
  '==',
  'RETURN 1',
  `FOR ${PLACEHOLDER} IN []`,
]

type Parsed = { query: Query } | { error: ArangoError; offset: number }

/** A template with something put in place of each unknown value. */
export class Completion {
  readonly text: string
  /** Where each part starts in `text`. */
  readonly #starts: number[] = []
  readonly parsed: Parsed

  constructor(
    private readonly template: Template,
    private readonly fillers: readonly string[],
  ) {
    let text = ''
    template.parts.forEach((part, index) => {
      this.#starts.push(text.length)
      text += part.text + (fillers[index] ?? '')
    })
    this.text = text
    this.parsed = parse(text)
  }

  /** Tries other fillers for the values just before a syntax error, as long as that gets further. */
  static best(template: Template): Completion {
    let best = new Completion(
      template,
      template.parts.slice(1).map(() => FILLERS[0]!),
    )
    while ('error' in best.parsed) {
      const at = best.#partAt(best.parsed.offset)
      const current = best
      for (const hole of [at, at - 1, at - 2].filter(
        (index) => index >= 0 && index < current.fillers.length,
      )) {
        for (const filler of FILLERS) {
          const other = new Completion(template, current.fillers.with(hole, filler))
          if (other.#progress() > best.#progress()) best = other
        }
      }
      if (best === current) break
    }
    return best
  }

  get hasUnknowns(): boolean {
    return this.fillers.length > 0
  }

  /** Whether an unknown value stands at the offset, or so shortly before it that it may be to blame. */
  isNearUnknown(offset: number): boolean {
    const index = this.#partAt(offset)
    const within = offset - this.#starts[index]!
    const { text } = this.template.parts[index]!
    const before = text.slice(0, within).match(/\w+|\S/g) ?? []
    return (
      (index > 0 && before.length < 3) || (index < this.fillers.length && !/\s\S/.test(text.slice(within)))
    )
  }

  /** The line of the source file. */
  lineAt(offset: number): number {
    const index = this.#partAt(offset)
    const { text, line } = this.template.parts[index]!
    return line + (text.slice(0, offset - this.#starts[index]!).match(/\n/g)?.length ?? 0)
  }

  #partAt(offset: number): number {
    return this.#starts.findLastIndex((start) => start <= offset)
  }

  /** How much of the template's own text comes before the error. */
  #progress(): number {
    if ('query' in this.parsed) return Infinity
    const index = this.#partAt(this.parsed.offset)
    const own = this.template.parts.slice(0, index).reduce((sum, { text }) => sum + text.length + 1, 0)
    return own + Math.min(this.parsed.offset - this.#starts[index]!, this.template.parts[index]!.text.length)
  }
}

function parse(text: string): Parsed {
  try {
    return { query: parseQuery(text) }
  } catch (error) {
    if (!(error instanceof ArangoError)) throw error
    const [, line = '1', column = '1'] = /\(at position (\d+):(\d+)\)/.exec(error.message) ?? []
    const lineStart = text.split('\n', Number(line) - 1).reduce((sum, { length }) => sum + length + 1, 0)
    return { error, offset: lineStart + Number(column) - 1 }
  }
}
