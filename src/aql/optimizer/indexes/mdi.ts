import { compareValues } from '../../../values/compare.js'
import type { Value } from '../../../values/value.js'
import type { IndexShape } from '../../data-source.js'
import { type Box, prefixFieldsOf, scanMdi } from '../../index-scans/mdi.js'
import { opening } from '../../index-scans/reader.js'
import { attributeAt, binary, chain, type Expr, reference } from '../../plan/expression.js'
import type { IndexLookup, Scan, SpecialAccess } from '../../plan/step.js'
import { candidatesFor, type Search } from './choice.js'
import { findSparseGap } from './lookups.js'
import { type Term, termsOf } from './terms.js'

const fieldsOf = (terms: readonly Term[]): Set<string> => new Set(terms.map(({ field }) => field))

/** A search in a multi-dimensional index, if one is hinted at or narrows by all fields of the `rivals` and more. */
export function chooseMdi(
  search: Search,
  conditions: readonly Expr[],
  rivals: readonly IndexLookup[] = [],
): SpecialAccess | undefined {
  const { scan, isKnown, assumptions } = search
  const { hinted, others } = candidatesFor(scan, ({ kind }) => kind === 'mdi')
  if (hinted.length + others.length === 0) return undefined
  const all = conditions.flatMap((condition) => termsOf(condition, scan.out, isKnown))

  function lookupsIn(index: IndexShape): IndexLookup[] {
    const prefixFields = prefixFieldsOf(index.settings)
    const prefix = prefixFields.flatMap(
      (name) => all.find(({ field, operator }) => field === name && operator === '==') ?? [],
    )
    const terms = [
      ...prefix,
      ...all.filter(({ field, operator }) => index.fields.includes(field) && operator !== 'IN'),
    ]
    const mayMissSome = index.sparse && findSparseGap([...prefixFields, ...index.fields], terms, assumptions)
    return prefix.length < prefixFields.length || terms.length === 0 || mayMissSome ? [] : [{ index, terms }]
  }

  const rivalFields = [...fieldsOf(rivals.flatMap(({ terms }) => terms))]
  const isRivalHinted = rivals.some(({ index }) => scan.hints.indexNames.includes(index.settings.name))
  const better = (isRivalHinted ? [] : others.flatMap(lookupsIn))
    .map((lookup) => ({ lookup, fields: fieldsOf(lookup.terms) }))
    .filter(
      ({ fields }) => fields.size > rivalFields.length && rivalFields.every((field) => fields.has(field)),
    )
    .sort((a, b) => b.fields.size - a.fields.size)
  const chosen = hinted.flatMap(lookupsIn)[0] ?? better[0]?.lookup
  return chosen && mdiAccess(scan, chosen)
}

/** The box includes its edges, so the conditions stay in the plan. */
function mdiAccess({ collection, out }: Scan, lookup: IndexLookup): SpecialAccess {
  const { index, terms } = lookup
  const shown = terms.map(({ field, operator, value }) =>
    binary(operator, attributeAt(reference(out), field.split('.')), value),
  )
  return {
    kind: 'special',
    index,
    condition: chain('&&', shown),
    args: terms.map(({ value }) => value),
    open: opening(collection, index, (reader, values) => scanMdi(reader, boxOf(lookup, values))),
  }
}

function boxOf({ index, terms }: IndexLookup, values: Value[]): Box {
  const prefixLength = prefixFieldsOf(index.settings).length
  const bounds = (name: string, excluded: '<' | '>'): number[] =>
    terms.flatMap(({ field, operator }, position) =>
      position >= prefixLength && field === name && !operator.startsWith(excluded)
        ? asNumber(values[position] ?? null)
        : [],
    )
  return {
    prefix: values.slice(0, prefixLength),
    lowest: index.fields.map((field) => Math.max(...bounds(field, '<'))),
    highest: index.fields.map((field) => Math.min(...bounds(field, '>'))),
  }
}

/** Any other type of value is below all numbers or above them. */
const asNumber = (value: Value): number =>
  typeof value === 'number' ? value : compareValues(value, 0) * Infinity
