import { json as jsonSyntax, jsonParseLinter } from '@codemirror/lang-json'
import { StreamLanguage, type StringStream } from '@codemirror/language'
import { linter } from '@codemirror/lint'
import type { Extension } from '@codemirror/state'

export const AQL_KEYWORDS =
  `AGGREGATE ALL ALL_SHORTEST_PATHS AND ANY ASC COLLECT DESC DISTINCT FILTER FOR GRAPH IN
  INBOUND INSERT INTO KEEP K_PATHS K_SHORTEST_PATHS LET LIKE LIMIT NEW NONE NOT OLD OPTIONS OR OUTBOUND PRUNE REMOVE
  REPLACE RETURN SHORTEST_PATH SORT TO UPDATE UPSERT WINDOW WITH`.split(/\s+/)

const JAVASCRIPT_KEYWORDS =
  `break case catch const continue default do else finally for function if in instanceof
  let new of return switch throw try typeof var while`.split(/\s+/)

/** What ends the comment or the quoted text that a line has left open. */
interface Open {
  closer?: string | undefined
}

function readToCloser(stream: StringStream, state: Open): string {
  const isComment = state.closer === '*/'
  while (state.closer && !stream.eol()) {
    if (stream.match(state.closer)) state.closer = undefined
    else if (stream.next() === '\\' && !isComment) stream.next()
  }
  return isComment ? 'comment' : 'string'
}

/** AQL and JavaScript are near enough in their comments, strings and numbers to share a tokenizer. */
const withKeywords = (isKeyword: (word: string) => boolean): StreamLanguage<Open> =>
  StreamLanguage.define<Open>({
    startState: () => ({}),
    languageData: { commentTokens: { line: '//', block: { open: '/*', close: '*/' } } },
    token(stream, state) {
      if (!state.closer && stream.match(/^(\/\*|["'`´])/)) state.closer = stream.current().replace('/*', '*/')
      if (state.closer) return readToCloser(stream, state)
      if (stream.match(/^\/\/.*/)) return 'comment'
      if (stream.match(/^@@?\w*/)) return 'labelName'
      if (stream.match(/^(0x[\da-f]+|0b[01]+|\d+(\.\d+)?(e[+-]?\d+)?)/i)) return 'number'
      if (stream.match('..')) return 'operator'
      if (stream.match(/^\.[a-z_$][\w$]*/i)) return 'propertyName'
      if (stream.match(/^(true|false|null)\b/i)) return 'atom'
      if (!stream.match(/^[\w$]+(::\w+)*/)) {
        stream.next()
        return null
      }
      if (stream.peek() === ':') return 'propertyName'
      if (isKeyword(stream.current())) return 'keyword'
      return stream.peek() === '(' ? 'typeName' : null
    },
  })

export const aqlSyntax = withKeywords((word) => AQL_KEYWORDS.includes(word.toUpperCase()))

export const javascript = withKeywords((word) => JAVASCRIPT_KEYWORDS.includes(word))

export const json: Extension = [
  jsonSyntax(),
  linter((view) => (view.state.doc.length === 0 ? [] : jsonParseLinter()(view))),
]

export const plainText: Extension = []
