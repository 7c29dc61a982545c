import type { Value } from '../../../values/value.js'
import type { IndexShape } from '../../data-source.js'
import type { Assumptions } from '../../plan/assumptions.js'
import { isInvariant } from '../../plan/inspect.js'
import type { IndexLookup } from '../../plan/step.js'
import { isArrayField, type Term } from './terms.js'

export const isSortedIndex = ({ kind }: IndexShape): boolean =>
  ['primary', 'edge', 'persistent', 'ttl'].includes(kind)

const isEquality = ({ operator }: Term): boolean => operator === '==' || operator === 'IN'

/** The lookup that uses most of the terms, which may be none. Otherwise, why the index could miss documents. */
export function lookupIn(
  index: IndexShape,
  terms: readonly Term[],
  assumptions: Assumptions,
): IndexLookup | string {
  const used: Term[] = []
  for (const field of index.fields) {
    const own = terms.filter(
      (term) =>
        term.field === field || (index.kind === 'primary' && term.field === '_id' && isEquality(term)),
    )
    const equality = own.find(({ operator }) => operator === '==') ?? own.find(isEquality)
    if (equality) used.push(equality)
    else {
      if (index.kind !== 'edge') used.push(...own)
      break
    }
  }
  return findGap(index, used, terms, assumptions) ?? { index, terms: used }
}

const holds = (term: Term, assumptions: Assumptions, test: (value: Value) => boolean): boolean =>
  isInvariant(term.value) &&
  assumptions.ask(term.value, (value) =>
    term.operator === 'IN' ? Array.isArray(value) && value.every(test) : test(value),
  ) === true

function findGap(
  index: IndexShape,
  used: readonly Term[],
  terms: readonly Term[],
  assumptions: Assumptions,
): string | undefined {
  const arrayFields = index.fields.filter(isArrayField)
  if (arrayFields.length > 1) return 'it expands more than one field'
  const unbound = arrayFields.find((field) => !used.some((term) => term.field === field))
  if (unbound) return `it needs a condition of the form value IN ${unbound}`

  if (index.kind === 'ttl') {
    const isNumeric = used.every((term) =>
      holds(term, assumptions, (value) => typeof value === 'number' && value >= 0),
    )
    const isBounded =
      used.some(isEquality) ||
      ['<', '>'].every((side) => used.some(({ operator }) => operator.startsWith(side)))
    return isNumeric && isBounded
      ? undefined
      : 'it holds points in time only, so it needs numbers as both bounds'
  }
  return index.sparse ? findSparseGap(index.fields, terms, assumptions) : undefined
}

/** Why a sparse index on these fields could miss documents that meet the terms. */
export function findSparseGap(
  fields: readonly string[],
  terms: readonly Term[],
  assumptions: Assumptions,
): string | undefined {
  const excludesNull = (term: Term): boolean =>
    term.operator === '>' ||
    (!term.operator.startsWith('<') && holds(term, assumptions, (value) => value !== null))
  const nullable = fields.find(
    (field) => !isArrayField(field) && !terms.some((term) => term.field === field && excludesNull(term)),
  )
  return nullable && `it is sparse, and no condition rules out that ${nullable} is null`
}

/** Whether the lookup finds only documents that meet its terms. A TTL index also finds dates given as text. */
export const isExact = ({ index }: IndexLookup): boolean => index.kind !== 'ttl'

/** Whether the lookup gives its documents in the order of these fields. */
export function givesOrder({ index, terms }: IndexLookup, fields: readonly string[]): boolean {
  if (index.kind === 'ttl' || index.fields.some(isArrayField)) return false
  const isFree = (field: string): boolean =>
    !terms.some((term) => term.field === field && term.operator === '==')
  const ordered = index.fields.filter(isFree)
  return fields.filter(isFree).every((field, position) => field === ordered[position])
}
