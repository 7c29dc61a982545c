import { OVERWRITE_MODES } from '../../backend/collection.js'
import { toBool, toText } from '../../values/casts.js'
import { isObject, type Value } from '../../values/value.js'
import type * as syntax from '../syntax/tree.js'
import {
  attributeAt,
  binary,
  call,
  chain,
  constant,
  reference,
  type Expr,
  type Variable,
} from './expression.js'
import { factsOf, mayRead } from './inspect.js'
import { planExpression } from './plan-expression.js'
import { HINT_OPTIONS, planScan } from './plan-loops.js'
import { readOptions, type Planner } from './planner.js'
import { assign, filter, type Step, type WriteSettings } from './step.js'

const WRITE_OPTIONS = [
  'ignoreErrors',
  'waitForSync',
  'keepNull',
  'mergeObjects',
  'ignoreRevs',
  'overwrite',
  'overwriteMode',
  'versionAttribute',
  'skipDocumentValidation',
  'isRestore',
  'exclusive',
  'refillIndexCaches',
]

export function planWrite(planner: Planner, node: syntax.Write): Step[] {
  const operands = [node.key, node.document].map((operand) => operand && planExpression(planner, operand))
  const collection = planner.collection(node.collection)
  const settings = readSettings(readOptions(planner, node.options, node.kind.toUpperCase(), WRITE_OPTIONS))
  planner.writes.add(collection.name)
  // An operand that reads the collection gets a step of its own, which ends for all rows before the first write.
  const before: Step[] = []
  const [key, document] = operands.map((operand) => {
    if (!operand || !mayRead(factsOf(operand), new Set([collection.name]))) return operand
    const variable = planner.newVariable()
    before.push(assign(variable, operand))
    return reference(variable)
  })
  return [
    ...before,
    { kind: 'write', action: node.kind, collection, key, document, settings, old: node.old, new: node.new },
  ]
}

export function planUpsert(planner: Planner, node: syntax.Upsert): Step {
  const option = readOptions(planner, node.options, 'UPSERT', [
    ...WRITE_OPTIONS,
    ...HINT_OPTIONS,
    'readOwnWrites',
  ])
  const scan = planScan(planner, node.collection, node.candidate ?? planner.newVariable(), option)
  const search = planExpression(planner, node.search)
  const { before, condition } = node.candidate
    ? { before: [], condition: search }
    : matchExample(planner, scan.out, search, node.search)
  const steps: Step[] = [
    ...before,
    scan,
    filter(condition),
    { kind: 'limit', offset: constant(0), count: constant(1), fullCount: false },
    { kind: 'return', value: reference(scan.out), distinct: false },
  ]
  const insert = planExpression(planner, node.insert)
  const change = planExpression(planner, node.change)
  planner.writes.add(scan.collection.name)
  return {
    kind: 'upsert',
    action: node.action,
    collection: scan.collection,
    lookup: call('FIRST', { kind: 'subquery', steps }),
    insert,
    change,
    settings: readSettings(option),
    old: node.old,
    new: node.new,
  }
}

function matchExample(
  planner: Planner,
  candidate: Variable,
  example: Expr,
  place: syntax.Span,
): { before: Step[]; condition: Expr } {
  const invalid = (): Error =>
    planner.error('QUERY_PARSE', 'UPSERT searches by an object with fixed attribute names', place)
  const leavesOf = (expr: Expr, path: string[]): { path: string[]; value: Expr }[] => {
    if (expr.kind === 'object') {
      return expr.entries.flatMap(({ name, value }) => {
        if (name.kind !== 'constant' && name.kind !== 'parameter') throw invalid()
        return leavesOf(value, [...path, toText(planner.assumptions.valueOf(name))])
      })
    }
    if (expr.kind !== 'constant' && expr.kind !== 'parameter') return [{ path, value: expr }]
    return planner.assumptions
      .ask(expr, leafPaths)!
      .map((inner) => ({ path: [...path, ...inner], value: attributeAt(expr, inner) }))
  }
  if (example.kind !== 'object' && !planner.assumptions.ask(example, isObject)) throw invalid()
  const leaves = leavesOf(example, [])
    .filter(({ path }) => path.length > 0)
    .map((leaf) => ({ ...leaf, out: planner.newVariable() }))
  return {
    before: leaves.map(({ out, value }) => assign(out, value)),
    condition: chain(
      '&&',
      leaves.map(({ path, out }) => binary('==', attributeAt(reference(candidate), path), reference(out))),
    ),
  }
}

function leafPaths(value: Value): string[][] {
  const entries = isObject(value) ? Object.entries(value) : []
  if (entries.length === 0) return [[]]
  return entries.flatMap(([name, inner]) => leafPaths(inner).map((path) => [name, ...path]))
}

function readSettings(option: (name: string) => Value): WriteSettings {
  const flag = (name: string, byDefault = false): boolean => toBool(option(name) ?? byDefault)
  const versionAttribute = option('versionAttribute')
  return {
    ignoreErrors: flag('ignoreErrors'),
    waitForSync: flag('waitForSync'),
    keepNull: flag('keepNull', true),
    mergeObjects: flag('mergeObjects', true),
    ignoreRevs: flag('ignoreRevs', true),
    skipDocumentValidation: flag('skipDocumentValidation'),
    isRestore: flag('isRestore'),
    overwriteMode:
      OVERWRITE_MODES.find((mode) => mode === option('overwriteMode')) ??
      (flag('overwrite') ? 'replace' : undefined),
    versionAttribute: typeof versionAttribute === 'string' ? versionAttribute : undefined,
  }
}
