import { expressionText, nameText, variableText } from './expressions.js'
import type { PlanIndex, PlanNode, Variable } from './plan.js'

const DIRECTIONS = ['ANY', 'INBOUND', 'OUTBOUND']

const of = (variable: Variable | undefined): string => (variable ? variableText(variable) : '')

const words = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join(' ')

const note = (...remarks: (string | false | undefined)[]): string => {
  const text = remarks.filter(Boolean).join(', ')
  return text && ` /* ${text} */`
}

export const indexesOf = ({ indexes = [] }: PlanNode): PlanIndex[] =>
  Array.isArray(indexes) ? indexes : (indexes.base ?? [])

function loopText(node: PlanNode, method: string): string {
  const { outVariable, collection = '', projections = [], filter, count } = node
  const paths = projections.map((each) =>
    typeof each === 'string' ? { path: [each] } : Array.isArray(each) ? { path: each } : each,
  )
  const pathText = (path: string[]): string => path.map(nameText).join('.')
  return words(
    `FOR ${of(outVariable)} IN ${nameText(collection)}`,
    note(
      method,
      paths.length > 0 && `projections: ${paths.map(({ path }) => pathText(path)).join(', ')}`,
      count && 'count only',
    ),
    ...paths.map(
      ({ path, variable }) => variable && `LET ${of(variable)} = ${of(outVariable)}.${pathText(path)}`,
    ),
    filter && `FILTER ${expressionText(filter)}`,
  )
}

const aggregatesText = ({ aggregates = [] }: PlanNode): string | false =>
  aggregates.length > 0 &&
  `AGGREGATE ${aggregates.map(({ outVariable, type, inVariable }) => `${of(outVariable)} = ${type}(${of(inVariable)})`).join(', ')}`

function searchText(node: PlanNode, keyword?: string): string {
  const {
    options = {},
    graph,
    edgeCollections = [],
    directions = [],
    defaultDirection = directions[0] ?? 0,
  } = node
  const vertex = (variable: Variable | undefined, id: string | undefined): string =>
    of(variable) || JSON.stringify(id ?? null)
  const settings = ['order', 'uniqueVertices', 'uniqueEdges', 'weightAttribute'].filter(
    (name) => options[name] && (!keyword || name === 'weightAttribute'),
  )
  const hasDepths = (!keyword || keyword === 'K_PATHS') && options.maxDepth !== undefined
  return words(
    `FOR ${[node.vertexOutVariable, node.edgeOutVariable, node.pathOutVariable].map(of).filter(Boolean).join(', ') || '_'} IN`,
    hasDepths && `${Number(options.minDepth)}..${Number(options.maxDepth)}`,
    DIRECTIONS[defaultDirection],
    keyword,
    vertex(node.startInVariable ?? node.inVariable, node.startVertexId ?? node.vertexId),
    keyword && `TO ${vertex(node.targetInVariable, node.targetVertexId)}`,
    typeof graph === 'string'
      ? `GRAPH ${JSON.stringify(graph)}`
      : [...new Set(edgeCollections)].map(nameText).join(', '),
    node.expression && `PRUNE ${expressionText(node.expression)}`,
    node.condition && `FILTER ${expressionText(node.condition)}`,
    ...(node.pathFilters ?? []).map(
      ({ part, position, variable, condition }) =>
        `FILTER ${expressionText(condition)} /* ${of(variable)}: ${position === null ? `each ${part}` : `${part} ${position}`} */`,
    ),
    note(...settings.map((name) => `${name}: ${JSON.stringify(options[name])}`)),
  )
}

const changeText = (keyword: string, { inKeyVariable, inDocVariable, collection = '' }: PlanNode): string =>
  words(keyword, inKeyVariable && `${of(inKeyVariable)} WITH`, of(inDocVariable), 'IN', nameText(collection))

/** Each kind of node as the AQL that it stands for. */
const NODE_TEXTS: Readonly<Record<string, (node: PlanNode) => string>> = {
  SingletonNode: () => 'ROOT',
  NoResultsNode: () => `EMPTY ${note('no row can pass')}`,
  EnumerateCollectionNode: (node) => loopText(node, 'full collection scan'),
  IndexNode: (node) =>
    loopText(
      node,
      words(
        node.ascending === false && 'reverse',
        [...new Set(indexesOf(node).map(({ type }) => type))].join(', '),
        'index scan',
      ),
    ),
  EnumerateListNode: ({ outVariable, inVariable, filter }) =>
    words(
      `FOR ${of(outVariable)} IN ${of(inVariable)}`,
      note('list iteration'),
      filter && `FILTER ${expressionText(filter)}`,
    ),
  CalculationNode: ({ outVariable, expression }) =>
    `LET ${of(outVariable)} = ${expression ? expressionText(expression) : ''}`,
  FilterNode: ({ inVariable }) => `FILTER ${of(inVariable)}`,
  LimitNode: ({ offset, limit, fullCount }) =>
    words(`LIMIT ${offset}, ${limit}`, note(fullCount && 'fullCount')),
  SortNode: ({ elements = [], strategy }) =>
    words(
      `SORT ${elements.map(({ inVariable, ascending }) => `${of(inVariable)} ${ascending ? 'ASC' : 'DESC'}`).join(', ')}`,
      note(strategy && `sorting strategy: ${strategy}`),
    ),
  CollectNode: (node) =>
    words(
      'COLLECT',
      node.groups?.map(({ outVariable, inVariable }) => `${of(outVariable)} = ${of(inVariable)}`).join(', '),
      aggregatesText(node),
      node.outVariable && `INTO ${of(node.outVariable)}`,
      note(node.collectOptions?.method),
    ),
  WindowNode: (node) =>
    words(
      'WINDOW',
      node.rangeVariable && `${of(node.rangeVariable)} WITH`,
      JSON.stringify({ preceding: node.preceding, following: node.following }),
      aggregatesText(node),
    ),
  HashJoinNode: ({ condition }) =>
    words('JOIN ON', condition && expressionText(condition), note('hash join')),
  ReturnNode: ({ inVariable, distinct }) => words('RETURN', distinct && 'DISTINCT', of(inVariable)),
  SubqueryStartNode: ({ outVariable }) => words(`LET ${of(outVariable)} = (`, note('subquery begin')),
  SubqueryEndNode: ({ inVariable }) =>
    words(inVariable && `RETURN ${of(inVariable)}`, ')', note('subquery end')),
  MaterializeNode: ({ outVariable }) => `MATERIALIZE ${of(outVariable)}`,
  InsertNode: ({ inVariable, collection = '' }) => `INSERT ${of(inVariable)} INTO ${nameText(collection)}`,
  RemoveNode: ({ inVariable, collection = '' }) => `REMOVE ${of(inVariable)} IN ${nameText(collection)}`,
  UpdateNode: (node) => changeText('UPDATE', node),
  ReplaceNode: (node) => changeText('REPLACE', node),
  UpsertNode: ({ inDocVariable, insertVariable, updateVariable, isReplace, collection = '' }) =>
    `UPSERT ${of(inDocVariable)} INSERT ${of(insertVariable)} ${isReplace ? 'REPLACE' : 'UPDATE'} ${of(updateVariable)} IN ${nameText(collection)}`,
  TraversalNode: (node) => searchText(node),
  ShortestPathNode: (node) => searchText(node, 'SHORTEST_PATH'),
  EnumeratePathsNode: (node) => searchText(node, node.shortestPathType ?? 'K_SHORTEST_PATHS'),
}

/** A kind that only another server knows, such as a cluster's `GatherNode`, shows as its name. */
const nodeText = (node: PlanNode): string =>
  NODE_TEXTS[node.type]?.(node) ?? words(node.type.replace(/Node$/, '').toUpperCase(), node.collection)

/** One line for each node, indented by the loops and subqueries around it. */
export function outline(nodes: readonly PlanNode[]): string[] {
  const enclosing: number[] = []
  let depth = 0
  return nodes.map((node, position) => {
    const text = nodeText(
      node.type === 'SubqueryStartNode' ? { outVariable: resultOf(nodes, position), ...node } : node,
    )
    const line = `${'  '.repeat(depth)}${node.type === 'SingletonNode' ? '*' : '-'} ${text}`
    if (node.type === 'SubqueryStartNode') enclosing.push(depth)
    if (node.type === 'SubqueryEndNode') depth = enclosing.pop() ?? depth
    else if (/^(FOR|ROOT)\b/.test(text) || node.type === 'SubqueryStartNode') depth++
    return line
  })
}

/** The variable of the subquery that starts there, which the node at its end holds. */
function resultOf(nodes: readonly PlanNode[], start: number): Variable | undefined {
  let open = 0
  return nodes
    .slice(start)
    .find(
      ({ type }) => (open += Number(type === 'SubqueryStartNode') - Number(type === 'SubqueryEndNode')) === 0,
    )?.outVariable
}
