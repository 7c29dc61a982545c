import { toValue } from '../../values/json.js'
import type { Value, ValueObject } from '../../values/value.js'
import { attributeAt, binary, reference, type Expr, type Variable } from '../plan/expression.js'
import type { Aggregate, GraphStep, IndexLookup, Scan, Step, Upsert, Write } from '../plan/step.js'
import { limitValue } from '../runtime/operators.js'
import { astNode, binaryNode, DIRECTION_CODES, type AstNode } from './ast-nodes.js'
import type { PlanWriter } from './plan-writer.js'

/** The last node of a step. Those that compute its operands are written first. */
export function describeStep(writer: PlanWriter, step: Step): ValueObject {
  switch (step.kind) {
    case 'scan':
      return describeScan(writer, step)
    case 'enumerate':
      return {
        type: 'EnumerateListNode',
        inVariable: writer.operand(step.list),
        outVariable: writer.variable(step.out),
      }
    case 'graph':
      return describeGraphSearch(writer, step)
    case 'hash-join': {
      const { rows } = writer
      writer.rows = 1
      writer.write(step.build)
      writer.rows = rows
      return { type: 'HashJoinNode', condition: writer.expression(binary('==', step.key, step.probe)) }
    }
    case 'materialize':
      return {
        type: 'MaterializeNode',
        collection: step.collection.name,
        outVariable: writer.variable(step.out),
      }
    case 'let':
      return {
        type: 'CalculationNode',
        expression: writer.expression(step.value),
        outVariable: writer.variable(step.out),
      }
    case 'filter':
      return { type: 'FilterNode', inVariable: writer.operand(step.condition) }
    case 'sort': {
      const elements = step.keys.map(({ value, ascending }) => ({
        inVariable: writer.operand(value),
        ascending,
      }))
      return {
        type: 'SortNode',
        elements,
        stable: true,
        strategy: step.limit ? 'constrained-heap' : 'standard',
      }
    }
    case 'limit': {
      const valueOf = (expr: Expr, ifNull: number): number =>
        limitValue(writer.planner.assumptions.valueOf(expr), ifNull)
      return {
        type: 'LimitNode',
        offset: valueOf(step.offset, 0),
        limit: valueOf(step.count, Number.MAX_SAFE_INTEGER),
        fullCount: step.fullCount,
      }
    }
    case 'collect': {
      const groups = step.groups.map(({ out, value }) => ({
        outVariable: writer.variable(out),
        inVariable: writer.operand(value),
      }))
      const method =
        groups.length > 0
          ? 'hash'
          : step.aggregates.every(({ name }) => name === 'LENGTH')
            ? 'count'
            : 'sorted'
      return {
        type: 'CollectNode',
        groups,
        aggregates: describeAggregates(writer, step.aggregates),
        collectOptions: { method },
      }
    }
    case 'window': {
      const range = step.range && { rangeVariable: writer.operand(step.range) }
      return {
        type: 'WindowNode',
        ...range,
        preceding: 0,
        following: 0,
        ...step.frame.bounds,
        aggregates: describeAggregates(writer, step.aggregates),
      }
    }
    case 'write':
    case 'upsert':
      return { ...describeChange(writer, step), ...describeTarget(writer, step) }
    case 'return':
      return {
        type: 'ReturnNode',
        inVariable: writer.operand(step.value),
        count: true,
        ...(step.distinct && { distinct: true }),
      }
  }
}

const describeAggregates = (writer: PlanWriter, aggregates: readonly Aggregate[]): ValueObject[] =>
  aggregates.map(({ name, out, value }) => ({
    outVariable: writer.variable(out),
    ...(name !== 'LENGTH' && { inVariable: writer.operand(value) }),
    type: name,
  }))

function describeScan(
  writer: PlanWriter,
  { collection, out, access, projections, hints }: Scan,
): ValueObject {
  const notes = writer.planner.notes.get(out) ?? []
  const common = {
    outVariable: writer.variable(out),
    projections:
      projections?.map(({ path, out: variable }) => ({
        path: [...path],
        variable: writer.variable(variable),
      })) ?? [],
    producesResult: projections?.length !== 0,
    collection: collection.name,
    indexHint: {
      forced: hints.isForced,
      type: hints.indexNames.length > 0 ? 'simple' : 'none',
      hint: [...hints.indexNames],
    },
    ...(notes.length > 0 && { unusedIndexes: notes }),
  }
  if (access.kind === 'full') return { type: 'EnumerateCollectionNode', random: false, ...common }
  const indexes = access.kind === 'index' ? access.lookups.map(({ index }) => index) : [access.index]
  const branches =
    access.kind === 'index'
      ? access.lookups
          .filter(({ terms }) => terms.length > 0)
          .map(({ terms }) => terms.map((term) => describeTerm(writer, out, term)))
      : access.condition
        ? [[writer.expression(access.condition)]]
        : []
  return {
    type: 'IndexNode',
    ...common,
    indexes: indexes.map(({ info }) => toValue({ ...info, id: info.id.slice(info.id.indexOf('/') + 1) })),
    condition:
      branches.length > 0
        ? astNode(
            'n-ary or',
            branches.map((terms) => astNode('n-ary and', terms)),
          )
        : {},
    ascending: !(access.kind === 'index' && access.reverse),
  }
}

function describeTerm(
  writer: PlanWriter,
  document: Variable,
  { field, operator, value }: IndexLookup['terms'][number],
): AstNode {
  const [outer = [], inner] = field.split('[*]').map((part) => part.split('.').filter(Boolean))
  const array = attributeAt(reference(document), outer)
  if (!inner) return binaryNode(operator, writer.expression(array), writer.expression(value))
  const element = { ...writer.planner.newVariable(), name: 'CURRENT' }
  const projection = attributeAt(reference(element), inner)
  return writer.expression(
    binary('IN', value, {
      kind: 'expansion',
      array,
      element,
      flatten: 0,
      filter: undefined,
      offset: undefined,
      count: undefined,
      projection,
    }),
  )
}

function describeGraphSearch(writer: PlanWriter, step: GraphStep): ValueObject {
  const { searchKind, search, prune, filters } = step
  const { edgeCollections, minDepth, maxDepth } = search
  const outputs = (['vertex', 'edge', 'path'] as const).flatMap((part): [string, Value][] =>
    step[part] ? [[`${part}OutVariable`, writer.variable(step[part])]] : [],
  )
  const indexes = edgeCollections.flatMap(({ name, direction }) =>
    (writer.planner.catalog.collection(name)?.indexes ?? [])
      .filter(
        ({ kind, fields }) =>
          kind === 'edge' && fields[0] !== { outbound: '_to', inbound: '_from', any: '' }[direction],
      )
      .map(({ info }) => toValue(info)),
  )
  const common = {
    graph: step.graphName ?? edgeCollections.map(({ name }) => name),
    edgeCollections: edgeCollections.map(({ name }) => name),
    vertexCollections: [...step.vertexCollections],
    directions: edgeCollections.map(({ direction }) => DIRECTION_CODES[direction]),
    options: toValue({ minDepth, maxDepth, ...search.options }),
    indexes: { base: indexes, levels: {} },
    ...(step.attributes?.vertex && { vertexProjections: [...step.attributes.vertex] }),
    ...(step.attributes?.edge && { edgeProjections: [...step.attributes.edge] }),
    ...Object.fromEntries(outputs),
  }
  if (step.to) {
    const type = searchKind === 'SHORTEST_PATH' ? 'ShortestPathNode' : 'EnumeratePathsNode'
    return {
      type,
      shortestPathType: searchKind,
      startInVariable: writer.operand(step.from),
      targetInVariable: writer.operand(step.to),
      ...common,
    }
  }
  const pathFilters = filters.map(({ part, position, element, condition }) => ({
    part,
    position: position ?? null,
    variable: writer.variable(element),
    condition: writer.expression(condition),
  }))
  return {
    type: 'TraversalNode',
    inVariable: writer.operand(step.from),
    ...common,
    ...(prune && { expression: writer.expression(prune) }),
    pathFilters,
  }
}

function describeChange(writer: PlanWriter, step: Write | Upsert): ValueObject {
  if (step.kind === 'upsert') {
    writer.write([{ kind: 'let', out: step.old, value: step.lookup }])
    const operands = {
      insertVariable: writer.operand(step.insert),
      updateVariable: writer.operand(step.change),
    }
    return {
      type: 'UpsertNode',
      inDocVariable: writer.variable(step.old),
      ...operands,
      isReplace: step.action === 'replace',
    }
  }
  const key = step.key && writer.operand(step.key)
  const document = step.document && writer.operand(step.document)
  const type = { insert: 'InsertNode', update: 'UpdateNode', replace: 'ReplaceNode', remove: 'RemoveNode' }[
    step.action
  ]
  if (step.action === 'insert' || step.action === 'remove')
    return { type, inVariable: document ?? key ?? null }
  return { type, inDocVariable: document ?? null, ...(key && { inKeyVariable: key }) }
}

const describeTarget = (writer: PlanWriter, step: Write | Upsert): ValueObject => ({
  collection: step.collection.name,
  modificationFlags: toValue(step.settings),
  ...(step.old && { outVariableOld: writer.variable(step.old) }),
  ...(step.new && { outVariableNew: writer.variable(step.new) }),
})
