import {
  attributeAt,
  isReferenceTo,
  pathOn,
  reference,
  type Expr,
  type Variable,
} from '../../plan/expression.js'
import { factsOfSteps, uses } from '../../plan/inspect.js'
import type { Planner } from '../../plan/planner.js'
import { mapSteps, spliced, topDown } from '../../plan/rewrite.js'
import { isLoop, type Projection, type Scan, type Step } from '../../plan/step.js'
import { atEachStep, type Rule } from '../rule.js'

const DEFAULT_MAX_PROJECTIONS = 8

/** `UPDATE d WITH ...` and `REMOVE d` read no more of a document than its key. */
function selectingByKey(step: Step, document: Variable): Step {
  if (step.kind !== 'write' || !step.key || !step.settings.ignoreRevs || !isReferenceTo(step.key, document))
    return step
  return { ...step, key: attributeAt(step.key, ['_key']) }
}

/** Gives each attribute path of the document that the steps read a variable. Undefined if they need the whole. */
function project(
  scan: Scan,
  steps: readonly Step[],
  planner: Planner,
): { projections: Projection[]; steps: readonly Step[] } | undefined {
  const projections = new Map<string, Projection>()
  const replace = topDown((expr): Expr | undefined => {
    if (!uses(expr, scan.out)) return expr
    const path = pathOn(scan.out, expr)
    if (!path?.length) return undefined
    const key = JSON.stringify(path)
    const projection = projections.get(key) ?? { path, out: planner.newVariable() }
    projections.set(key, projection)
    return reference(projection.out)
  })
  const replaced = mapSteps(
    steps.map((step) => selectingByKey(step, scan.out)),
    replace,
  )
  const isTooMuch =
    factsOfSteps(replaced).uses.has(scan.out) ||
    projections.size > (scan.hints.maxProjections ?? DEFAULT_MAX_PROJECTIONS)
  return isTooMuch ? undefined : { projections: [...projections.values()], steps: replaced }
}

/** Rewrites a scan and the steps after it. The scan may also be the start of a hash join, with the join as the next step. */
function atEachScan(
  rewrite: (scan: Scan, rest: readonly Step[], planner: Planner) => readonly Step[] | undefined,
): Rule['rewrite'] {
  return atEachStep((step, position, steps, { planner }) => {
    const [scan, ...filters] = step.kind === 'hash-join' ? step.build : [step]
    if (scan?.kind !== 'scan' || scan.projections) return undefined
    const rest = steps.slice(position + 1)
    const [narrowed, ...changed] =
      rewrite(scan, step.kind === 'hash-join' ? [{ ...step, build: filters }, ...rest] : rest, planner) ?? []
    if (!narrowed) return undefined
    const [join] = changed
    const before = steps.slice(0, position)
    if (step.kind !== 'hash-join' || join?.kind !== 'hash-join') return [...before, narrowed, ...changed]
    return [...before, { ...join, build: [narrowed, ...join.build] }, ...changed.slice(1)]
  })
}

const projectScans = atEachScan((scan, rest, planner) => {
  const projected = project(scan, rest, planner)
  return projected && [{ ...scan, projections: projected.projections }, ...projected.steps]
})

/** The top-level attributes of the variable that the steps read, or undefined if they need the whole. */
function attributesRead(variable: Variable | undefined, steps: readonly Step[]): string[] | undefined {
  const names = new Set<string | undefined>()
  const note = topDown((expr) => {
    const path = variable && pathOn(variable, expr)
    if (path) names.add(path[0])
    return path || !variable || !uses(expr, variable) ? expr : undefined
  })
  mapSteps(steps, note)
  return names.has(undefined) ? undefined : ([...names] as string[])
}

const projectGraphSearches = atEachStep((step, position, steps) => {
  if (step.kind !== 'graph' || step.filters.length > 0) return undefined
  const [vertex, edge, path] = [step.vertex, step.edge, step.path].map((variable) =>
    attributesRead(variable, steps.slice(position)),
  )
  const few = (names: string[] | undefined): string[] | undefined =>
    names && names.length <= DEFAULT_MAX_PROJECTIONS ? names : undefined
  if (path?.length !== 0 || (!few(vertex) && !few(edge)?.length)) return undefined
  return spliced<Step>(steps, position, 1, { ...step, attributes: { vertex: few(vertex), edge: few(edge) } })
})

export const reduceExtractionToProjection: Rule = {
  name: 'reduce-extraction-to-projection',
  description:
    'Reads only the attributes that the query uses, when it has no need for whole documents, vertices or edges.',
  rewrite: (steps, planner) => projectGraphSearches(projectScans(steps, planner), planner),
}

const THINNING: readonly Step['kind'][] = ['filter', 'sort', 'limit', 'let', 'materialize']

export const lateDocumentMaterialization: Rule = {
  name: 'late-document-materialization',
  description:
    'Filters, sorts and limits on single attributes, and reads whole documents only for the rows that are left.',
  rewrite: atEachScan((scan, rest, planner) => {
    if (scan.access.kind === 'special' || planner.writes.has(scan.collection.name)) return undefined
    const isOwnJoin = (step: Step, at: number): boolean =>
      at === 0 && step.kind === 'hash-join' && !step.build.some(isLoop)
    const reach = rest.findIndex(
      (step, at) =>
        !(THINNING.includes(step.kind) || isOwnJoin(step, at)) || !attributesRead(scan.out, [step]),
    )
    const early = rest.slice(0, reach)
    // What an index finds is seldom thinned out much, unless most of it is sorted away.
    const isWorthwhile =
      scan.access.kind === 'full'
        ? early.some((step, at) => step.kind === 'filter' || isOwnJoin(step, at)) || early.some(skipsRows)
        : early.some(skipsRows)
    const projected = isWorthwhile ? project(scan, early, planner) : undefined
    if (!projected) return undefined
    const position = planner.newVariable()
    const read: Step = {
      kind: 'materialize',
      collection: scan.collection,
      position: reference(position),
      out: scan.out,
    }
    return [
      { ...scan, projections: projected.projections, position },
      ...projected.steps,
      read,
      ...rest.slice(reach),
    ]
  }),
}

const skipsRows = (step: Step): boolean => step.kind === 'sort' && step.limit !== undefined
