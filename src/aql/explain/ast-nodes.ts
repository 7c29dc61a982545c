// The shapes in which ArangoDB shows expressions, both for a parsed query and in a plan.
import type { Value, ValueObject } from '../../values/value.js'
import type { BinaryOperator, Comparison, Quantifier, UnaryOperator, Variable } from '../syntax/tree.js'

export type AstNode = ValueObject

const BINARY_TYPES: Partial<Record<BinaryOperator, string>> = {
  '&&': 'logical and',
  '||': 'logical or',
  '+': 'plus',
  '-': 'minus',
  '*': 'times',
  '/': 'division',
  '%': 'modulus',
  '..': 'range',
}
const UNARY_TYPES: Record<UnaryOperator, string> = { '!': 'unary not', '+': 'unary plus', '-': 'unary minus' }

export const astNode = (
  type: string,
  subNodes: (AstNode | undefined)[],
  fields: ValueObject = {},
): AstNode => ({
  type,
  ...fields,
  subNodes: subNodes.map((subNode) => subNode ?? { type: 'no-op' }),
})

export const valueNode = (value: Value): AstNode => ({ type: 'value', value })

export const variableNode = ({ id, name }: Variable): AstNode => ({ type: 'variable', name, id })

export const referenceNode = ({ id, name }: Variable): AstNode => ({
  type: 'reference',
  name,
  id,
  subqueryReference: false,
})

export const unaryNode = (operator: UnaryOperator, operand: AstNode): AstNode =>
  astNode(UNARY_TYPES[operator], [operand])

export const binaryNode = (operator: BinaryOperator, left: AstNode, right: AstNode): AstNode =>
  astNode(
    BINARY_TYPES[operator] ?? `compare ${operator.toLowerCase()}`,
    [left, right],
    operator === '==' ? { excludesNull: false } : {},
  )

export const attributeNode = (object: AstNode, name: string): AstNode =>
  astNode('attribute access', [object], { name })

export const callNode = (name: string, args: AstNode[]): AstNode =>
  astNode(name.includes('::') ? 'user function call' : 'function call', [astNode('array', args)], { name })

export const entryNode = (name: string | AstNode, value: AstNode): AstNode =>
  typeof name === 'string'
    ? astNode('object element', [value], { name })
    : astNode('calculated object element', [name, value])

function quantifierNode<T>(quantifier: Quantifier<T>, show: (part: T) => AstNode): AstNode {
  if (!('count' in quantifier)) return { type: 'quantifier', quantifier: quantifier.kind }
  const count = show(quantifier.count)
  return quantifier.kind === 'exactly'
    ? count
    : astNode('quantifier', [count], { quantifier: quantifier.kind })
}

export function quantifiedNode<T>(
  {
    operator,
    left,
    right,
    quantifier,
  }: { operator: Comparison; left: T; right: T; quantifier: Quantifier<T> },
  show: (part: T) => AstNode,
): AstNode {
  return astNode(`array compare ${operator.toLowerCase()}`, [
    show(left),
    show(right),
    quantifierNode(quantifier, show),
  ])
}

interface Iteration<T> {
  readonly array: T
  readonly element: Variable
  readonly filter: T | undefined
}

const iteratorNode = <T>({ array, element }: Iteration<T>, show: (part: T) => AstNode): AstNode =>
  astNode('iterator', [variableNode(element), show(array)])

export function expansionNode<T>(
  expansion: Iteration<T> & { flatten: number; offset: T | undefined; count: T | undefined; projection: T },
  show: (part: T) => AstNode,
): AstNode {
  const { element, filter, offset, count, flatten } = expansion
  const limit =
    count === undefined
      ? undefined
      : astNode('array limit', [offset === undefined ? valueNode(0) : show(offset), show(count)])
  const projection = show(expansion.projection)
  const [path, returned] = isPathOn(element, projection) ? [projection] : [referenceNode(element), projection]
  const parts = [
    iteratorNode(expansion, show),
    path,
    filter === undefined ? undefined : show(filter),
    limit,
    returned,
  ]
  return astNode('expansion', parts, { levels: flatten + 1, booleanize: false })
}

const isPathOn = (element: Variable, node: AstNode): boolean =>
  node.type === 'attribute access'
    ? isPathOn(element, (node.subNodes as [AstNode])[0])
    : node.type === 'reference' && node.id === element.id

export function questionNode<T>(
  question: Iteration<T> & { quantifier: Quantifier<T> },
  show: (part: T) => AstNode,
): AstNode {
  const filter = astNode('array filter', [
    quantifierNode(question.quantifier, show),
    question.filter === undefined ? undefined : show(question.filter),
  ])
  const parts = [iteratorNode(question, show), referenceNode(question.element), filter, undefined, undefined]
  return astNode('expansion', parts, { levels: 1, booleanize: true })
}

export const DIRECTION_CODES = { any: 0, inbound: 1, outbound: 2 }
