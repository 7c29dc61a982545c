// Every function here returns the same object when nothing in it has changed.
import type { Quantifier } from '../syntax/tree.js'
import type { Expr, Variable } from './expression.js'
import type { Scan, Step } from './step.js'

export type Change = (expr: Expr) => Expr

export function mapAll<T>(items: readonly T[], change: (item: T, position: number) => T): readonly T[] {
  const changed = items.map(change)
  return sameItems(items, changed) ? items : changed
}

export const sameItems = <T>(a: readonly T[], b: readonly T[]): boolean =>
  a.length === b.length && a.every((item, position) => item === b[position])

export function update<T extends object>(node: T, changes: Partial<T>): T {
  for (const name in changes) if (changes[name] !== node[name]) return { ...node, ...changes }
  return node
}

const mapValues = <T extends { readonly value: Expr }>(items: readonly T[], change: Change): readonly T[] =>
  mapAll(items, (item) => update(item, { value: change(item.value) } as Partial<T>))

const mapQuantifier = (quantifier: Quantifier<Expr>, change: Change): Quantifier<Expr> =>
  'count' in quantifier ? update(quantifier, { count: change(quantifier.count) }) : quantifier

/** Changes the expressions directly below one. For a subquery, they are those of its steps. */
export function mapOperands(expr: Expr, change: Change): Expr {
  switch (expr.kind) {
    case 'constant':
    case 'parameter':
    case 'variable':
      return expr
    case 'array':
      return update(expr, { items: mapAll(expr.items, change) })
    case 'object':
      return update(expr, {
        entries: mapAll(expr.entries, (entry) =>
          update(entry, { name: change(entry.name), value: change(entry.value) }),
        ),
      })
    case 'attribute':
      return update(expr, { object: change(expr.object) })
    case 'element':
      return update(expr, { object: change(expr.object), index: change(expr.index) })
    case 'unary':
      return update(expr, { operand: change(expr.operand) })
    case 'binary':
      return update(expr, { left: change(expr.left), right: change(expr.right) })
    case 'quantified':
      return update(expr, {
        left: change(expr.left),
        right: change(expr.right),
        quantifier: mapQuantifier(expr.quantifier, change),
      })
    case 'ternary':
      return update(expr, {
        condition: change(expr.condition),
        whenTrue: change(expr.whenTrue),
        whenFalse: change(expr.whenFalse),
      })
    case 'call':
    case 'user-call':
      return update(expr, { args: mapAll(expr.args, change) })
    case 'subquery':
      return update(expr, { steps: mapSteps(expr.steps, change) })
    case 'expansion':
      return update(expr, {
        array: change(expr.array),
        filter: expr.filter && change(expr.filter),
        offset: expr.offset && change(expr.offset),
        count: expr.count && change(expr.count),
        projection: change(expr.projection),
      })
    case 'question':
      return update(expr, {
        array: change(expr.array),
        quantifier: mapQuantifier(expr.quantifier, change),
        filter: change(expr.filter),
      })
    case 'member':
      return update(expr, { value: change(expr.value), list: change(expr.list) })
    case 'cached':
      return update(expr, { value: change(expr.value) })
  }
}

export const mapSteps = (steps: readonly Step[], change: Change): readonly Step[] =>
  mapAll(steps, (step) => mapStep(step, change))

/** Changes the expressions of a step. */
export function mapStep(step: Step, change: Change): Step {
  switch (step.kind) {
    case 'scan':
      return update(step, { access: mapAccess(step.access, change) })
    case 'enumerate':
      return update(step, { list: change(step.list) })
    case 'graph':
      return update(step, {
        from: change(step.from),
        to: step.to && change(step.to),
        prune: step.prune && change(step.prune),
        filters: mapAll(step.filters, (filter) => update(filter, { condition: change(filter.condition) })),
      })
    case 'hash-join':
      return update(step, {
        build: mapSteps(step.build, change),
        key: change(step.key),
        probe: change(step.probe),
      })
    case 'materialize':
      return update(step, { position: change(step.position) })
    case 'let':
    case 'return':
      return update(step, { value: change(step.value) })
    case 'filter':
      return update(step, { condition: change(step.condition) })
    case 'sort':
      return update(step, { keys: mapValues(step.keys, change) })
    case 'limit':
      return update(step, { offset: change(step.offset), count: change(step.count) })
    case 'collect':
      return update(step, {
        groups: mapValues(step.groups, change),
        aggregates: mapValues(step.aggregates, change),
      })
    case 'window':
      return update(step, {
        range: step.range && change(step.range),
        aggregates: mapValues(step.aggregates, change),
      })
    case 'write':
      return update(step, {
        key: step.key && change(step.key),
        document: step.document && change(step.document),
      })
    case 'upsert':
      return update(step, {
        lookup: change(step.lookup),
        insert: change(step.insert),
        change: change(step.change),
      })
  }
}

function mapAccess(access: Scan['access'], change: Change): Scan['access'] {
  if (access.kind === 'full') return access
  if (access.kind === 'special') return update(access, { args: mapAll(access.args, change) })
  const lookups = mapAll(access.lookups, (lookup) =>
    update(lookup, { terms: mapValues(lookup.terms, change) }),
  )
  return update(access, { lookups })
}

/** Applies a change to every expression, operands first. */
export function bottomUp(change: Change): Change {
  const visit: Change = (expr) => change(mapOperands(expr, visit))
  return visit
}

/** Replaces the outermost expressions for which `replace` gives a result. */
export function topDown(replace: (expr: Expr) => Expr | undefined): Change {
  const visit: Change = (expr) => replace(expr) ?? mapOperands(expr, visit)
  return visit
}

export const substituting = (values: ReadonlyMap<Variable, Expr>): Change =>
  topDown((expr) => (expr.kind === 'variable' ? values.get(expr.variable) : undefined))

export const spliced = <T>(items: readonly T[], start: number, count: number, ...inserted: T[]): T[] => [
  ...items.slice(0, start),
  ...inserted,
  ...items.slice(start + count),
]
