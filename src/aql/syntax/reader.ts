import { arangoError, type ArangoError, type ErrorName } from '../../values/errors.js'
import { tokenize, type Token } from './lexer.js'
import { locatedError } from './located-error.js'
import { Scopes } from './scopes.js'
import type { Parameter, Span, Variable } from './tree.js'

/** The tokens and the tree of a query take up to a hundred times the memory of its text. */
const MAX_QUERY_LENGTH = 8 * 2 ** 20

export const MAX_NESTING = 500
export const TOO_DEEP = `too much nesting: an expression may be ${MAX_NESTING} levels deep`

/** The parser's place in the tokens, and what it has learned on the way there. */
export class Reader {
  readonly scopes = new Scopes()
  readonly parameters = new Map<string, Parameter>()
  readonly #tokens: Token[]
  #position = 0
  #depth = 0

  constructor(readonly text: string) {
    if (text.length > MAX_QUERY_LENGTH) {
      const message = `the query is longer than ${MAX_QUERY_LENGTH} characters: pass its data as bind parameters`
      throw arangoError('RESOURCE_LIMIT', message, { status: 400 })
    }
    this.#tokens = tokenize(text)
  }

  peek(ahead = 0): Token {
    return this.#tokens[Math.min(this.#position + ahead, this.#tokens.length - 1)] as Token
  }

  next(): Token {
    const token = this.peek()
    this.#position++
    return token
  }

  /** The keyword or symbol ahead, or the empty string for any other token. */
  fixedText(ahead = 0): string {
    const { kind, text } = this.peek(ahead)
    return kind === 'keyword' || kind === 'symbol' ? text : ''
  }

  /** Whether a keyword or symbol is ahead, or a word that is special only in places, such as OPTIONS. */
  sees(text: string, ahead = 0): boolean {
    const token = this.peek(ahead)
    return token.kind === 'name' ? token.text.toUpperCase() === text : this.fixedText(ahead) === text
  }

  seesName(ahead = 0): boolean {
    const { kind } = this.peek(ahead)
    return kind === 'name' || kind === 'quoted-name'
  }

  accept(text: string): boolean {
    const isThere = this.sees(text)
    if (isThere) this.#position++
    return isThere
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(`'${text}'`)
  }

  expectName(what: string): Token {
    if (this.seesName()) return this.next()
    const advice = this.peek().kind === 'keyword' ? ' (a keyword needs backticks to serve as a name)' : ''
    throw this.unexpected(what + advice)
  }

  /** Reads the name of a variable to declare. It is not visible until it is revealed. */
  newVariable(): Variable {
    const token = this.expectName('a variable name')
    this.#checkUndeclared(token.text, token)
    return this.scopes.create(token.text)
  }

  reveal(variables: readonly Variable[], place: Span): void {
    for (const variable of variables) {
      this.#checkUndeclared(variable.name, place)
      this.scopes.reveal(variable)
    }
  }

  parameter(): Parameter {
    const { text: name, start, end } = this.next()
    const parameter: Parameter = { kind: 'parameter', name, start, end }
    if (!this.parameters.has(name)) this.parameters.set(name, parameter)
    return parameter
  }

  commaSeparated<T>(parseItem: () => T): T[] {
    const items = [parseItem()]
    while (this.accept(',')) items.push(parseItem())
    return items
  }

  /** Reads items up to and including the closing symbol. A comma may follow the last. */
  listUntil<T>(closing: string, parseItem: () => T): T[] {
    const items: T[] = []
    while (!this.accept(closing)) {
      items.push(parseItem())
      if (!this.accept(',') && !this.sees(closing)) throw this.unexpected(`',' or '${closing}'`)
    }
    return items
  }

  /** Wraps each recursive step, so that no query can exhaust the stack. */
  nested<T>(parse: () => T): T {
    if (++this.#depth > MAX_NESTING + 1) throw this.error('QUERY_TOO_MUCH_NESTING', TOO_DEEP)
    const parsed = parse()
    this.#depth--
    return parsed
  }

  /** From the start of `first` to the end of the last token read. */
  spanFrom(first: Span): Span {
    return { start: first.start, end: this.peek(-1).end }
  }

  error(name: ErrorName, message: string, place: Span = this.peek()): ArangoError {
    return locatedError(name, message, this.text, place.start)
  }

  unexpected(expected: string): ArangoError {
    const { kind, start, end } = this.peek()
    const found = kind === 'end' ? 'end of query' : `'${this.text.slice(start, Math.min(end, start + 40))}'`
    return this.error('QUERY_PARSE', `syntax error, unexpected ${found}, expecting ${expected}`)
  }

  #checkUndeclared(name: string, place: Span): void {
    if (this.scopes.isTaken(name)) {
      throw this.error('QUERY_VARIABLE_REDECLARED', `variable '${name}' is assigned multiple times`, place)
    }
  }
}
