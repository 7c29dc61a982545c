import type { Document, Value } from '../../../values/value.js'
import { type CallContext, Warning } from '../../functions/define.js'
import { shapeOf } from '../../functions/geo.js'
import { type GeoQuery, scanGeo } from '../../index-scans/geo.js'
import { type IndexReader, opening } from '../../index-scans/reader.js'
import { chain, constant, type Expr } from '../../plan/expression.js'
import { spliced } from '../../plan/rewrite.js'
import type { Scan, SortKey, SpecialAccess, Step } from '../../plan/step.js'
import { conditionsAfter, knownBefore } from '../conditions.js'
import { candidatesFor, sortStepAfter } from '../indexes/choice.js'
import { type GeoLoop, type GeoTerm, geoTermsOf, originOf, zoneOf } from '../indexes/geo-terms.js'
import { atEachStep, type Rule } from '../rule.js'

export const geoIndexOptimizer: Rule = {
  name: 'geo-index-optimizer',
  description:
    'Reads through a geo index for conditions on distance, containment and intersection, and drops a SORT by distance.',
  rewrite: atEachStep((scan, position, steps) => {
    if (scan.kind !== 'scan' || scan.access.kind !== 'full') return undefined
    const { hinted, others } = candidatesFor(scan, ({ kind }) => kind === 'geo')
    const indexes = scan.hints.indexNames.length > 0 ? hinted : others
    if (indexes.length === 0) return undefined

    const conditions = conditionsAfter(steps, position)
    const sort = sortStepAfter(position, steps)
    const key = sort?.keys.length === 1 ? sort.keys[0] : undefined
    const surroundings = {
      document: scan.out,
      isKnown: knownBefore(steps, position),
      resolve: resolver(steps.slice(position)),
    }
    for (const index of indexes) {
      const loop = { index, ...surroundings }
      const served = conditions.filter((condition) => geoTermsOf(loop, condition).length > 0)
      const servedKey = key && originOf(loop, key.value) ? key : undefined
      if (served.length === 0 && !servedKey) continue
      const rest = servedKey ? steps.filter((step) => step !== sort) : steps
      return spliced<Step>(rest, position, 1, { ...scan, access: geoAccess(scan, loop, served, servedKey) })
    }
    return undefined
  }),
}

function resolver(steps: readonly Step[]): GeoLoop['resolve'] {
  const values = new Map(
    steps.flatMap((step) => (step.kind === 'let' ? [[step.out, step.value] as const] : [])),
  )
  return (expr) => (expr.kind === 'variable' && values.get(expr.variable)) || expr
}

/** It also finds documents that narrowly miss, so the conditions stay in the plan. */
function geoAccess(
  { collection }: Scan,
  loop: GeoLoop,
  conditions: readonly Expr[],
  order: SortKey | undefined,
): SpecialAccess {
  const terms = conditions.flatMap((condition) => geoTermsOf(loop, condition))
  const origin = (order ? originOf(loop, order.value) : terms[0]?.geometry) ?? constant(null)
  const furthestFirst = order?.ascending === false

  function* find(reader: IndexReader, values: Value[]): Generator<Document> {
    for (const { document } of scanGeo(reader, { ...queryOf(terms, values, reader.context), furthestFirst }))
      yield document
  }
  return {
    kind: 'special',
    index: loop.index,
    condition: conditions.length > 0 ? chain('&&', conditions) : undefined,
    args: [origin, ...terms.flatMap(({ geometry, distance }) => [geometry, distance])],
    open: opening(collection, loop.index, find),
  }
}

/** An invalid geometry narrows nothing and orders nothing. The conditions then give the warning. */
function queryOf(
  terms: readonly GeoTerm[],
  [origin = null, ...values]: Value[],
  context: CallContext,
): GeoQuery {
  const zones = terms.flatMap(({ relation }, position) => {
    const shape = shapeOf(values[2 * position] ?? null, context)
    return shape instanceof Warning ? [] : zoneOf(relation, shape, values[2 * position + 1] ?? null)
  })
  const start = shapeOf(origin, context)
  return { zones, origin: start instanceof Warning ? { latitude: 0, longitude: 0 } : start.centroid }
}
