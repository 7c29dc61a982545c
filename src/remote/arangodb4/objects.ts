import type { Token } from '../../aql/syntax/lexer.js'
import type { Expression, ObjectEntry, ObjectLiteral, Span } from '../../aql/syntax/tree.js'
import { edit, type Edit, type Render } from './edits.js'

/** A flag in `OPTIONS` that ArangoDB 4 knows only as one of two words under another name. */
interface RemovedFlag {
  readonly name: string
  readonly successor: string
  readonly words: readonly [whenTrue: string, whenFalse: string]
}

export const BFS: RemovedFlag = { name: 'bfs', successor: 'order', words: ['bfs', 'dfs'] }
export const OVERWRITE: RemovedFlag = {
  name: 'overwrite',
  successor: 'overwriteMode',
  words: ['replace', 'conflict'],
}

/** The tree keeps no place for an entry's name, so entries are found by the commas between them. */
function spansOfEntries(object: Span, tokens: readonly Token[]): Span[] {
  const spans: { start: number; end: number }[] = []
  let depth = 0
  let isOpen = false
  for (const { kind, text, start, end } of tokens) {
    if (start <= object.start || end >= object.end) continue
    const symbol = kind === 'symbol' ? text : ''
    if (symbol === ',' && depth === 0) {
      isOpen = false
      continue
    }
    if (/^[([{]$/.test(symbol)) depth++
    if (/^[)\]}]$/.test(symbol)) depth--
    if (isOpen) spans.at(-1)!.end = end
    else spans.push({ start, end })
    isOpen = true
  }
  return spans
}

function wordFor({ words }: RemovedFlag, value: Expression, render: Render): string {
  const [yes, no] = words.map((word) => JSON.stringify(word)) as [string, string]
  if (value.kind === 'literal') return value.value ? yes : no
  return `((${render(value)}) ? ${yes} : ${no})`
}

/** Where an object stands, if that is a place for which AQL demands a literal. */
export interface LiteralPlace {
  readonly flag?: RemovedFlag | undefined
}

/** In 3.12 the first of two equal names wins, and in 4 the last. The result means the same to both. */
export function objectEdit(
  object: ObjectLiteral,
  tokens: readonly Token[],
  place?: LiteralPlace,
): Edit | undefined {
  const flag = place?.flag
  const { entries } = object
  const names = entries.map(({ name }) => name)
  const hasComputedName = !place && names.length > 1 && names.some((name) => typeof name !== 'string')
  const hasRepeatedName = new Set(names).size < names.length
  if (!hasComputedName && !hasRepeatedName && !(flag && names.includes(flag.name))) return undefined

  const spans = spansOfEntries(object, tokens)
  const isOverruled = ({ name }: ObjectEntry, position: number): boolean =>
    names.indexOf(name) < position || (name === flag?.name && names.includes(flag.successor))
  return edit(object, (render) => {
    const texts = entries.flatMap((entry, position) => {
      if (isOverruled(entry, position)) return []
      return entry.name === flag?.name
        ? `${flag.successor}: ${wordFor(flag, entry.value, render)}`
        : render(spans[position]!)
    })
    // Computed names may turn out equal. In MERGE the last wins, whatever the version.
    return hasComputedName ? `MERGE({ ${texts.reverse().join(' }, { ')} })` : `{ ${texts.join(', ')} }`
  })
}
