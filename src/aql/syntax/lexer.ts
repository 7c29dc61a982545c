import { locatedError } from './located-error.js'
import type { Span } from './tree.js'

type TokenKind = 'keyword' | 'symbol' | 'name' | 'quoted-name' | 'string' | 'number' | 'parameter' | 'end'

export interface Token extends Span {
  readonly kind: TokenKind
  /** A keyword in upper case, quoted text without quotes and escapes, a parameter without its first `@`. */
  readonly text: string
}

const KEYWORDS = new Set(
  `AGGREGATE ALL ALL_SHORTEST_PATHS AND ANY ASC COLLECT DESC DISTINCT FALSE FILTER FOR GRAPH IN INBOUND INSERT
   INTO K_PATHS K_SHORTEST_PATHS LET LIKE LIMIT NONE NOT NULL OR OUTBOUND REMOVE REPLACE RETURN SHORTEST_PATH
   SORT TRUE UPDATE UPSERT WINDOW WITH`.split(/\s+/),
)

const BLANK = /[ \t\r\n]+|\/\/[^\n]*/y
const UNQUOTED: readonly (readonly [TokenKind, RegExp])[] = [
  ['name', /(?:\$?|_+)[a-zA-Z]\w*/y],
  ['number', /0[xX][\da-fA-F]+|0[bB][01]+|(?:(?:0|[1-9]\d*)(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?/y],
  ['symbol', /==|!=|<=|>=|=~|!~|&&|\|\||\.\.|::|[-+*/%<>=!?:.,()[\]{}]/y],
  ['parameter', /@@?_*[a-zA-Z\d]\w*/y],
]
const QUOTES = new Map<string, TokenKind>([
  ['"', 'string'],
  ["'", 'string'],
  ['`', 'quoted-name'],
  ['´', 'quoted-name'],
])
const ESCAPES = new Map(Object.entries({ b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' }))

/** The tokens of a query, without comments. The last is of the kind `end`. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = []
  for (let offset = skipBlanks(text, 0); offset < text.length;) {
    const token = readQuoted(text, offset) ?? readUnquoted(text, offset)
    tokens.push(token)
    offset = skipBlanks(text, token.end)
  }
  tokens.push({ kind: 'end', text: '', start: text.length, end: text.length })
  return tokens
}

function skipBlanks(text: string, from: number): number {
  let offset = from
  for (;;) {
    BLANK.lastIndex = offset
    if (BLANK.test(text)) {
      offset = BLANK.lastIndex
    } else if (text.startsWith('/*', offset)) {
      const close = text.indexOf('*/', offset + 2)
      if (close < 0)
        throw locatedError('QUERY_PARSE', 'syntax error, this comment is never closed', text, offset)
      offset = close + 2
    } else {
      return offset
    }
  }
}

function readUnquoted(text: string, start: number): Token {
  for (const [kind, pattern] of UNQUOTED) {
    pattern.lastIndex = start
    if (!pattern.test(text)) continue
    const end = pattern.lastIndex
    const word = text.slice(kind === 'parameter' ? start + 1 : start, end)
    const isKeyword = kind === 'name' && KEYWORDS.has(word.toUpperCase())
    return isKeyword
      ? { kind: 'keyword', text: word.toUpperCase(), start, end }
      : { kind, text: word, start, end }
  }
  const character = String.fromCodePoint(text.codePointAt(start) ?? 0)
  throw locatedError('QUERY_PARSE', `syntax error, unexpected character '${character}'`, text, start)
}

function readQuoted(text: string, start: number): Token | undefined {
  const quote = text.charAt(start)
  const kind = QUOTES.get(quote)
  if (!kind) return undefined
  for (let offset = start + 1; offset < text.length; offset++) {
    if (text[offset] === '\\') offset++
    else if (text[offset] === quote) {
      return { kind, text: unescape(text.slice(start + 1, offset)), start, end: offset + 1 }
    }
  }
  throw locatedError('QUERY_PARSE', 'syntax error, this quote is never closed', text, start)
}

const unescape = (quoted: string): string =>
  quoted.replace(/\\(u[\da-fA-F]{4}|.)/gs, (_match, escape: string) =>
    escape.length > 1 ? String.fromCharCode(parseInt(escape.slice(1), 16)) : (ESCAPES.get(escape) ?? escape),
  )
