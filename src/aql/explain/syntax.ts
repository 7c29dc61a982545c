import type { ValueObject } from '../../values/value.js'
import { builtInOf } from '../plan/plan-call.js'
import { withinLimits } from '../runtime/execution.js'
import { variablesOfPattern } from '../syntax/clauses.js'
import { parseQuery } from '../syntax/parse.js'
import type {
  Assignment,
  Collect,
  Expression,
  Operation,
  Paths,
  Pattern,
  Traversal,
  Variable,
} from '../syntax/tree.js'
import { descendantsOf } from '../syntax/walk.js'
import {
  astNode,
  attributeNode,
  binaryNode,
  callNode,
  DIRECTION_CODES,
  entryNode,
  expansionNode,
  quantifiedNode,
  questionNode,
  referenceNode,
  unaryNode,
  valueNode,
  variableNode,
  type AstNode,
} from './ast-nodes.js'

/** The answer of `POST /_api/query`. It checks the syntax and the calls of built-in functions. */
export function describeSyntax(text: string): ValueObject {
  const query = parseQuery(text)
  const collections = new Set<string>()
  for (const { node } of descendantsOf([query.with, query.operations])) {
    if (node.kind === 'collection') collections.add(node.name)
    if (node.kind === 'call' && !node.name.includes('::')) builtInOf(query, node)
  }
  const declared = query.with.length > 0 ? [astNode('with', [astNode('array', query.with.map(show))])] : []
  const ast = withinLimits(() => [astNode('root', [...declared, ...query.operations.map(showOperation)])])
  return {
    parsed: true,
    collections: [...collections],
    bindVars: [...query.parameters.keys()],
    ast,
    warnings: [],
  }
}

const optional = (node: Expression | undefined): AstNode | undefined => node && show(node)

const declaring = (...variables: (Variable | undefined)[]): AstNode[] =>
  variables.filter((variable) => variable !== undefined).map(variableNode)

function show(node: Expression): AstNode {
  switch (node.kind) {
    case 'literal':
      return valueNode(node.value === Infinity ? null : node.value)
    case 'variable':
      return referenceNode(node.variable)
    case 'collection':
      return { type: 'collection', name: node.name }
    case 'parameter':
      return { type: node.name.startsWith('@') ? 'datasource parameter' : 'parameter', name: node.name }
    case 'array':
      return astNode('array', node.items.map(show))
    case 'object':
      return astNode(
        'object',
        node.entries.map(({ name, value }) =>
          entryNode(typeof name === 'string' ? name : show(name), show(value)),
        ),
      )
    case 'attribute':
      return typeof node.name === 'string'
        ? attributeNode(show(node.object), node.name)
        : astNode('bound attribute access', [show(node.object), show(node.name)])
    case 'index':
      return astNode('indexed access', [show(node.object), show(node.index)])
    case 'unary':
      return unaryNode(node.operator, show(node.operand))
    case 'binary':
      return binaryNode(node.operator, show(node.left), show(node.right))
    case 'match': {
      const test = callNode(node.operator === 'LIKE' ? 'LIKE' : 'REGEX_TEST', [
        show(node.left),
        show(node.right),
      ])
      return node.negated ? unaryNode('!', test) : test
    }
    case 'quantified':
      return quantifiedNode(node, show)
    case 'ternary':
      return astNode(
        'ternary',
        [node.condition, node.whenTrue, node.whenFalse].filter((part) => part !== undefined).map(show),
      )
    case 'call':
      return callNode(node.name, node.args.map(show))
    case 'subquery':
      return astNode('subquery', node.operations.map(showOperation))
    case 'expansion':
      return expansionNode({ ...node, offset: node.limit?.offset, count: node.limit?.count }, show)
    case 'question':
      return questionNode(node, show)
  }
}

const showTarget = (target: Pattern): AstNode =>
  target.kind === 'name'
    ? variableNode(target.variable)
    : astNode('destructuring', declaring(...variablesOfPattern(target)))

const showAssignments = (assignments: readonly Assignment[]): AstNode =>
  astNode(
    'array',
    assignments.map(({ variable, value }) => astNode('assign', [variableNode(variable), show(value)])),
  )

function showOperation(node: Operation): AstNode {
  switch (node.kind) {
    case 'for':
      return astNode('for', [showTarget(node.target), show(node.source), optional(node.options)])
    case 'traversal':
    case 'paths':
      return showGraphSearch(node)
    case 'let':
      return astNode('let', [showTarget(node.target), show(node.value)])
    case 'filter':
      return astNode('filter', [show(node.condition)])
    case 'sort': {
      const keys = node.keys.map(({ value, direction }) =>
        astNode('sort element', [
          show(value),
          typeof direction === 'string' ? valueNode(direction === 'ASC') : show(direction),
        ]),
      )
      return astNode('sort', [astNode('array', keys)])
    }
    case 'limit':
      return astNode('limit', [optional(node.offset) ?? valueNode(0), show(node.count)])
    case 'collect':
      return showCollect(node)
    case 'window':
      return astNode('window', [
        show(node.bounds),
        optional(node.range),
        astNode('aggregations', [showAssignments(node.aggregates)]),
      ])
    case 'upsert': {
      const parts = [node.options, node.collection, node.search, node.insert, node.change]
      return astNode('upsert', [...parts.map(optional), ...declaring(node.old, node.new)])
    }
    case 'return':
      return astNode('return', [node.distinct ? astNode('distinct', [show(node.value)]) : show(node.value)])
    default: {
      const operands =
        node.kind === 'update' || node.kind === 'replace'
          ? [node.document, node.key]
          : [node.document ?? node.key]
      return astNode(node.kind, [
        ...[node.options, node.collection, ...operands].map(optional),
        ...declaring(node.old, node.new),
      ])
    }
  }
}

function showCollect({ options, groups, aggregates, count, into }: Collect): AstNode {
  if (count)
    return astNode('collect count', [optional(options), showAssignments(groups), variableNode(count)])
  const parts = [
    optional(options),
    showAssignments(groups),
    astNode('aggregations', [showAssignments(aggregates)]),
  ]
  return astNode('collect', [...parts, into && variableNode(into.variable), optional(into?.projection)])
}

function showGraphSearch(node: Traversal | Paths): AstNode {
  const { subject } = node
  const direction = astNode('direction', [
    valueNode(DIRECTION_CODES[node.direction]),
    optional(node.depth) ?? valueNode(1),
  ])
  const graph =
    subject.kind === 'graph'
      ? show(subject.name)
      : astNode(
          'collection list',
          subject.collections.map(({ collection }) => show(collection)),
        )
  const rest = [optional(node.options), ...declaring(...node.variables)]
  if (node.kind === 'traversal')
    return astNode('traversal', [direction, show(node.from), graph, optional(node.prune), ...rest])
  return astNode(node.search === 'SHORTEST_PATH' ? 'shortest path' : 'enumerate paths', [
    direction,
    show(node.from),
    show(node.to),
    graph,
    ...rest,
  ])
}
