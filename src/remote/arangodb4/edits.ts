import type { Span } from '../../aql/syntax/tree.js'

/** Gives a part of the query, with the edits inside it applied. */
export type Render = (span: Span) => string

export interface Edit extends Span {
  write(render: Render): string
}

export const edit = ({ start, end }: Span, write: Edit['write']): Edit => ({ start, end, write })

/** Edits may lie within each other. Of two with the same span, the earlier is the outer one. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  const sorted = edits.toSorted((a, b) => a.start - b.start || b.end - a.end)

  function render({ start, end }: Span, firstCandidate: number): string {
    let result = ''
    let offset = start
    for (let position = firstCandidate; position < sorted.length; position++) {
      const next = sorted[position]!
      if (next.start >= end) break
      if (next.start < offset || next.end > end) continue
      result += text.slice(offset, next.start) + next.write((span) => render(span, position + 1))
      offset = next.end
    }
    return result + text.slice(offset, end)
  }
  return render({ start: 0, end: text.length }, 0)
}

export const quoteName = (name: string): string => `\`${name.replace(/[`\\]/g, '\\$&')}\``
