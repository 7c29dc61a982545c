import type { AnyNode } from 'acorn'
import { nameOf, propertyOf, templateOf, type Source, type Template } from './source.js'

const TAGS = new Set(['aql', 'aqlQuery', 'query'])
const RUNNERS = new Set(['_query', '_createStatement', '_explain', '_profileQuery', 'createQuery'])

const STATEMENT = /^\s*(for|let|with|return|insert|update|replace|remove|upsert)\s/i
const LOOKS_LIKE_AQL = /^\s*(FOR\s+\w+[\s\w,]*\sIN\s|LET\s+\w+\s*=|RETURN\s|FILTER\s|SEARCH\s|SORT\s)/

export interface QueryText extends Template {
  /**
   * - `whole`: it is run as it stands
   * - `start`: it starts a query, and more may be added to it
   * - `piece`: it may be any part of a query, or no AQL at all
   */
  role: 'whole' | 'start' | 'piece'
}

function runArguments(source: Source): Set<AnyNode> {
  const found = new Set<AnyNode>()
  for (const { node } of source.visits) {
    if (node.type !== 'CallExpression' || !node.arguments[0] || !RUNNERS.has(nameOf(node.callee) ?? ''))
      continue
    const argument = source.valueOf(node.arguments[0])
    found.add(source.valueOf(propertyOf(argument, 'query') ?? argument))
  }
  return found
}

const isText = ({ type }: AnyNode): boolean =>
  type === 'Literal' || type === 'TemplateLiteral' || type === 'BinaryExpression'

/** The strings and tagged templates of a file that are AQL, or look like it. */
export function queryTextsIn(source: Source): QueryText[] {
  const run = runArguments(source)
  return source.visits.flatMap(({ node, ancestors }): QueryText[] => {
    if (node.type === 'TaggedTemplateExpression') {
      const { parts } = templateOf(node.quasi)
      if (run.has(node)) return [{ parts, role: 'whole' }]
      if (!TAGS.has(nameOf(node.tag) ?? '')) return []
      return [{ parts, role: STATEMENT.test(parts[0]?.text ?? '') ? 'start' : 'piece' }]
    }
    const parent = ancestors.at(-1)?.type
    if (!isText(node) || parent === 'BinaryExpression' || parent === 'TaggedTemplateExpression') return []
    const { parts } = templateOf(node)
    if (run.has(node)) return [{ parts, role: 'whole' }]
    return LOOKS_LIKE_AQL.test(parts[0]?.text ?? '') ? [{ parts, role: 'piece' }] : []
  })
}
