import { toValue } from '../../values/json.js'
import type { Expr, Subquery, Variable } from '../plan/expression.js'
import {
  astNode,
  attributeNode,
  binaryNode,
  callNode,
  entryNode,
  expansionNode,
  quantifiedNode,
  questionNode,
  referenceNode,
  unaryNode,
  valueNode,
  type AstNode,
} from './ast-nodes.js'

/** `extract` puts a subquery into the plan before the expression, and returns the variable of its result. */
export function showExpression(root: Expr, extract: (subquery: Subquery) => Variable): AstNode {
  function show(expr: Expr): AstNode {
    switch (expr.kind) {
      case 'constant':
        return valueNode(toValue(expr.value))
      case 'parameter':
        return { type: 'parameter', name: expr.name }
      case 'variable':
        return referenceNode(expr.variable)
      case 'array':
        return astNode('array', expr.items.map(show))
      case 'object':
        return astNode(
          'object',
          expr.entries.map(({ name, value }) =>
            entryNode(
              name.kind === 'constant' && typeof name.value === 'string' ? name.value : show(name),
              show(value),
            ),
          ),
        )
      case 'attribute':
        return attributeNode(show(expr.object), expr.name)
      case 'element':
        return astNode('indexed access', [show(expr.object), show(expr.index)])
      case 'unary':
        return unaryNode(expr.operator, show(expr.operand))
      case 'binary':
        return binaryNode(expr.operator, show(expr.left), show(expr.right))
      case 'member':
        return {
          ...binaryNode(expr.negated ? 'NOT IN' : 'IN', show(expr.value), show(expr.list)),
          sorted: true,
        }
      case 'quantified':
        return quantifiedNode(expr, show)
      case 'ternary':
        return astNode('ternary', [expr.condition, expr.whenTrue, expr.whenFalse].map(show))
      case 'call':
        return callNode(expr.callee.name, expr.args.map(show))
      case 'user-call':
        return callNode(expr.name, expr.args.map(show))
      case 'subquery':
        return { ...referenceNode(extract(expr)), subqueryReference: true }
      case 'expansion':
        return expansionNode(expr, show)
      case 'question':
        return questionNode(expr, show)
      case 'cached':
        return { ...show(expr.value), cached: true }
    }
  }
  return show(root)
}
