import type { AnyNode } from 'acorn'
import { lineOf, templateOf, type Source } from './source.js'

export interface Require {
  /** The whole name, or as much of its start as the code shows. */
  name: string
  isComputed: boolean
  /** Inside a `try`, so the code may expect it to fail. */
  isGuarded: boolean
  line: number
}

/** The argument of a `require(...)` or an `import(...)`. */
export function requiredBy(node: AnyNode): AnyNode | undefined {
  if (node.type === 'ImportExpression') return node.source
  const isRequire =
    node.type === 'CallExpression' && node.callee.type === 'Identifier' && node.callee.name === 'require'
  return isRequire ? node.arguments[0] : undefined
}

/** A bundler wraps each module in a function that takes a `require` of its own. */
const hasOwnRequire = (node: AnyNode): boolean =>
  'params' in node &&
  node.params.some((parameter) => parameter.type === 'Identifier' && parameter.name === 'require')

export const requiresIn = (source: Source): Require[] =>
  source.visits.flatMap(({ node, ancestors }) => {
    const argument = requiredBy(node)
    if (!argument) return []
    const { parts } = templateOf(source.valueOf(argument))
    const isGuarded = ancestors.some(
      (outer, index) =>
        hasOwnRequire(outer) ||
        (outer.type === 'TryStatement' && outer.handler && ancestors[index + 1] === outer.block),
    )
    return [{ name: parts[0]?.text ?? '', isComputed: parts.length > 1, isGuarded, line: lineOf(node) }]
  })
