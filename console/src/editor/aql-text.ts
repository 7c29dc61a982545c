// What the console can tell from a query's text alone, also while it does not parse.

const COMMENT_OR_QUOTED = /\/\/.*|\/\*[^]*?(?:\*\/|$)|(["'`´])(?:\\[^]|(?!\1)[^\\])*\1?/g

/** The query with blanks for its comments and strings. Quoted names stay. */
const codeOf = (query: string): string =>
  query.replace(COMMENT_OR_QUOTED, (text, quote) => (quote === '`' || quote === '´' ? text : ' '))

/** As `bindVars` names them: `name` for `@name`, and `@name` for `@@name`. */
export function bindNamesOf(query: string): string[] {
  const matches = query.replace(COMMENT_OR_QUOTED, ' ').matchAll(/@(@?\w+)/g)
  return [...new Set(Array.from(matches, ([, name = '']) => name))]
}

export function variablesOf(query: string): string[] {
  const matches = codeOf(query).matchAll(/\b(?:FOR|LET|COLLECT|AGGREGATE|INTO)\s+(\w+(?:\s*,\s*\w+)*)/gi)
  return [...new Set([...matches].flatMap(([, names = '']) => names.split(/\s*,\s*/)))]
}

/** What a `FOR` takes the variable from: a collection's name, or a parameter such as `@@name`. */
export function sourceOf(query: string, variable: string): string | undefined {
  const loops = codeOf(query).matchAll(/\bFOR\s+(\w+)\s+IN\s+(?:[`´]([^`´]+)[`´]|(@@\w+|\w+))/gi)
  const [, , quoted, bare] = [...loops].findLast(([, name]) => name === variable) ?? []
  return quoted ?? bare
}

export const quotedName = (name: string): string =>
  /^_*[a-z]\w*$/i.test(name) ? name : `\`${name.replace(/[`\\]/g, '\\$&')}\``

/** Where an error of the server points to. Its columns count code points. */
export function offsetOfFault(query: string, message: string): number | undefined {
  const [, line, column] = /at position (\d+):(\d+)/.exec(message) ?? []
  if (!line) return undefined
  const lines = query.split('\n').slice(0, Number(line))
  const before = Array.from(lines.pop() ?? '').slice(0, Number(column) - 1)
  return [...lines, before.join('')].join('\n').length
}
