import { arangoError } from '../../../values/errors.js'
import { isSame } from '../../plan/inspect.js'
import { spliced } from '../../plan/rewrite.js'
import type { IndexLookup, Scan, Step } from '../../plan/step.js'
import { conditionsAfter, knownBefore, withoutConditions } from '../conditions.js'
import { candidatesFor, chooseLookups, sortAfter } from '../indexes/choice.js'
import { givesOrder, isExact, lookupIn } from '../indexes/lookups.js'
import { chooseMdi } from '../indexes/mdi.js'
import { notesOnUnused } from '../indexes/notes.js'
import { termsOf } from '../indexes/terms.js'
import { atEachStep, type Rule } from '../rule.js'

export const useIndexes: Rule = {
  name: 'use-indexes',
  description: 'Reads through indexes where conditions with ==, IN, ranges or OR allow it.',
  rewrite: atEachStep((scan, position, steps, { planner }) => {
    if (scan.kind !== 'scan' || scan.access.kind !== 'full') return undefined
    const conditions = conditionsAfter(steps, position)
    const order = sortAfter(scan, position, steps)?.fields
    const search = { scan, assumptions: planner.assumptions, isKnown: knownBefore(steps, position), order }
    const lookups = chooseLookups(search, conditions)
    const box = chooseMdi(search, conditions, lookups)
    if (planner.isShown)
      planner.notes.set(scan.out, notesOnUnused(search, conditions, box ? [] : (lookups ?? [])))
    const access: Scan['access'] | undefined = box ?? (lookups && { kind: 'index', lookups, reverse: false })
    return access && spliced<Step>(steps, position, 1, { ...scan, access })
  }),
}

export const useIndexForSort: Rule = {
  name: 'use-index-for-sort',
  description: 'Drops a SORT when an index gives the documents in that order.',
  rewrite: atEachStep((scan, position, steps, { planner }) => {
    if (scan.kind !== 'scan' || scan.access.kind === 'special') return undefined
    const sort = sortAfter(scan, position, steps)
    if (!sort) return undefined
    const isKnown = knownBefore(steps, position)
    const terms = conditionsAfter(steps, position).flatMap((condition) =>
      termsOf(condition, scan.out, isKnown),
    )
    const { hinted, others } = candidatesFor(scan)
    if (scan.access.kind === 'index' && scan.access.lookups.length > 1) return undefined
    const choices =
      scan.access.kind === 'index'
        ? scan.access.lookups
        : [...hinted, ...others].map((index) => lookupIn(index, terms, planner.assumptions))
    const lookup = choices.find(
      (choice): choice is IndexLookup => typeof choice !== 'string' && givesOrder(choice, sort.fields),
    )
    if (!lookup) return undefined
    const sorted: Step = { ...scan, access: { kind: 'index', lookups: [lookup], reverse: sort.reverse } }
    return spliced(spliced(steps, sort.position, 1), position, 1, sorted)
  }),
}

export const removeFilterCoveredByIndex: Rule = {
  name: 'remove-filter-covered-by-index',
  description: 'Drops the conditions that the chosen index has checked already.',
  rewrite: atEachStep((scan, position, steps) => {
    const [lookup, other] = scan.kind === 'scan' && scan.access.kind === 'index' ? scan.access.lookups : []
    if (scan.kind !== 'scan' || !lookup || other || !isExact(lookup)) return undefined
    const isKnown = knownBefore(steps, position)
    return withoutConditions(steps, position, (condition) => {
      const terms = termsOf(condition, scan.out, isKnown)
      return terms.length > 0 && terms.every((term) => lookup.terms.some((used) => isSame(used, term)))
    })
  }),
}

/** Throws for a forced hint that no rule has followed. */
export const checkForcedHints = atEachStep((scan) => {
  if (scan.kind !== 'scan' || !scan.hints.isForced || scan.access.kind !== 'full') return undefined
  const message = `AQL: could not use index hint to serve query: ${scan.hints.indexNames.join(', ')} on collection '${scan.collection.name}'`
  throw arangoError('QUERY_FORCED_INDEX_HINT_UNUSABLE', message)
})
