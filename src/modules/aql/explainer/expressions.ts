import type { AstNode, Variable } from './plan.js'

const MAX_LISTED = 20

const INFIX: Readonly<Record<string, string>> = {
  'logical and': '&&',
  'n-ary and': '&&',
  'logical or': '||',
  'n-ary or': '||',
  plus: '+',
  minus: '-',
  times: '*',
  division: '/',
  modulus: '%',
  range: '..',
}

const PREFIX: Readonly<Record<string, string>> = { 'unary not': '!', 'unary plus': '+', 'unary minus': '-' }

/** A variable that the planner made has a number for its name. */
export const variableText = ({ name }: Pick<Variable, 'name'>): string =>
  /^\d/.test(name) ? `#${name}` : name

export const nameText = (name: string): string => (/^[a-z_]\w*$/i.test(name) ? name : `\`${name}\``)

const listText = (items: string[]): string =>
  [...items.slice(0, MAX_LISTED), ...(items.length > MAX_LISTED ? ['...'] : [])].join(', ')

function quantifierText({ quantifier = '', subNodes = [] }: AstNode): string {
  const words = quantifier.replace('-', ' ').toUpperCase()
  return subNodes[0] ? `${words} (${expressionText(subNodes[0])})` : words
}

/** ArangoDB's parts of an expansion: the iterator, its variable, the filter, the limit and the projection. */
function expansionText({ subNodes = [], levels = 1, booleanize }: AstNode): string {
  const [iterator, path, filter, limit, projection] = subNodes
  const [element, array] = iterator?.subNodes ?? []
  const textOf = (node: AstNode | undefined): string =>
    node ? expressionText(node).replaceAll(variableText({ name: element?.name ?? '' }), 'CURRENT') : ''
  const clause = (keyword: string, node: AstNode | undefined): string =>
    textOf(node) === '' ? '' : ` ${keyword}${textOf(node)}`
  const [quantifier, condition] =
    filter?.type === 'array filter' ? (filter.subNodes ?? []) : [undefined, filter]
  const clauses =
    clause('', quantifier) +
    clause('FILTER ', condition) +
    clause('LIMIT ', limit) +
    clause('RETURN ', projection)
  return `${array ? expressionText(array) : ''}[${booleanize ? '?' : '*'.repeat(levels)}${clauses}]${textOf(path).replace(/^CURRENT/, '')}`
}

/** An expression of a plan, in AQL. */
export function expressionText(node: AstNode): string {
  const { type, name = '', subNodes = [] } = node
  if (type === 'expansion') return expansionText(node)
  if (type === 'quantifier') return quantifierText(node)
  const parts = subNodes.map(expressionText)
  const [first = '', second = '', third] = parts
  const [, isQuantified, comparison] = /^(array )?compare (.+)$/.exec(type) ?? []
  if (comparison) return `(${first} ${isQuantified ? `${third} ` : ''}${comparison.toUpperCase()} ${second})`
  if (Object.hasOwn(INFIX, type)) return parts.length > 1 ? `(${parts.join(` ${INFIX[type]} `)})` : first
  if (Object.hasOwn(PREFIX, type)) return `${PREFIX[type]}${first}`
  switch (type) {
    case 'value':
      return Array.isArray(node.value)
        ? `[${listText(node.value.map((item) => JSON.stringify(item)))}]`
        : JSON.stringify(node.value ?? null)
    case 'reference':
    case 'variable':
      return variableText({ name })
    case 'collection':
    case 'view':
      return nameText(name)
    case 'parameter':
    case 'datasource parameter':
      return `@${name}`
    case 'attribute access':
      return `${first}.${nameText(name)}`
    case 'indexed access':
    case 'bound attribute access':
      return `${first}[${second}]`
    case 'array':
      return `[${listText(parts)}]`
    case 'object':
      return parts.length === 0 ? '{}' : `{ ${listText(parts)} }`
    case 'object element':
      return `${nameText(name)}: ${first}`
    case 'calculated object element':
      return `[${first}]: ${second}`
    case 'function call':
    case 'user function call':
      return `${name}(${subNodes[0]?.type === 'array' ? first.slice(1, -1) : first})`
    case 'ternary':
      return third === undefined ? `(${first} ?: ${second})` : `(${first} ? ${second} : ${third})`
    case 'array limit':
      return parts.filter(Boolean).join(', ')
    case 'no-op':
      return ''
    default:
      return `${type}(${parts.join(', ')})`
  }
}
