import type { IndexShape } from '../../data-source.js'
import type { Expr, Variable } from '../../plan/expression.js'
import { operandsIn } from '../../plan/inspect.js'
import type { IndexLookup } from '../../plan/step.js'
import type { Search } from './choice.js'
import { isSortedIndex, lookupIn } from './lookups.js'
import { fieldOf, termsOf } from './terms.js'

function fieldsIn(document: Variable, expr: Expr): string[] {
  const field = fieldOf(document, expr)
  return field ? [field] : operandsIn(expr).flatMap((operand) => fieldsIn(document, operand))
}

/** For each index on a field that the conditions read, why it is not among the chosen. */
export function notesOnUnused(
  { scan, assumptions, isKnown }: Search,
  conditions: readonly Expr[],
  chosen: readonly IndexLookup[],
): string[] {
  const read = new Set(conditions.flatMap((condition) => fieldsIn(scan.out, condition)))
  const terms = conditions.flatMap((condition) => termsOf(condition, scan.out, isKnown))
  const isRead = (field: string): boolean => read.has(field.replace(/\[\*].*/, ''))

  function reasonAgainst(index: IndexShape): string {
    if (scan.hints.disableIndex) return 'the option disableIndex is set'
    const [first = ''] = index.fields
    if (!isRead(first)) return `no condition is on its first field, ${first}`
    const lookup = lookupIn(index, terms, assumptions)
    if (typeof lookup === 'string') return lookup
    if (lookup.terms.length > 0)
      return scan.hints.indexNames.length > 0
        ? 'the option indexHint names another'
        : 'another index is estimated to be cheaper'
    const operators = index.kind === 'edge' ? '== or IN' : '==, IN, <, <=, > or >='
    return `no condition on all rows compares ${first} itself, by ${operators}, with a value that is known before the loop`
  }

  return scan.collection.indexes
    .filter(
      (index) =>
        isSortedIndex(index) && index.fields.some(isRead) && !chosen.some((lookup) => lookup.index === index),
    )
    .map(
      (index) =>
        `index '${index.settings.name}' on ${index.fields.join(', ')} is not used: ${reasonAgainst(index)}`,
    )
}
