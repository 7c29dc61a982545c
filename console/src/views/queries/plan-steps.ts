import type { Expression, PlanNode, QueryDetails, Variable } from '../../api/queries.js'
import { shortened } from '../../lib/format.js'

interface PlanStep {
  id: number
  /** Such as `Enumerate collection`. */
  kind: string
  /** What it does, in the likeness of AQL. */
  text: string
  note: string | undefined
  /** How many subqueries it is in. */
  depth: number
  rows: number
  /** Its own seconds in a profile, and otherwise its own estimated cost. */
  weight: number
}

const OPERATORS: Record<string, string> = {
  'logical and': 'AND',
  'logical or': 'OR',
  'n-ary and': 'AND',
  'n-ary or': 'OR',
  plus: '+',
  minus: '-',
  times: '*',
  division: '/',
  modulus: '%',
  range: '..',
}
const PREFIXES: Record<string, string> = { 'unary not': '!', 'unary minus': '-', 'unary plus': '+' }

const operatorOf = ({ type = '' }: Expression): string | undefined =>
  OPERATORS[type] ?? /compare (.+)/.exec(type)?.[1]?.toUpperCase()

const isInfix = (expression: Expression): boolean =>
  operatorOf(expression) !== undefined && expression.subNodes?.length !== 1

/** The planner's own variables have numbers for names. */
const isTemporary = ({ name }: Variable): boolean => /^\d+$/.test(name)

/** Writes nodes as text, with what a temporary variable stands for in its place. */
class NodeWriter {
  readonly #meanings = new Map<string, string>()

  /** Gives undefined for a node that only prepares an operand of a later one. */
  describe(node: PlanNode): string | undefined {
    const { type, collection, outVariable, expression = {} } = node
    const input = this.#name(node.inVariable ?? node.inDocVariable)
    const output = this.#name(outVariable ?? node.vertexOutVariable)
    for (const { path = [], variable } of node.projections ?? []) {
      if (variable) this.#meanings.set(variable.name, [output, ...path].join('.'))
    }
    switch (type) {
      case 'SingletonNode':
        return undefined
      case 'CalculationNode':
        if (!outVariable || !isTemporary(outVariable)) return `LET ${output} = ${this.#write(expression)}`
        this.#meanings.set(outVariable.name, shortened(this.#write(expression), 300))
        return undefined
      case 'EnumerateCollectionNode':
      case 'IndexNode':
        return `FOR ${output} IN ${collection}${node.condition?.type ? ` FILTER ${this.#write(node.condition)}` : ''}`
      case 'EnumerateListNode':
        return `FOR ${output} IN ${input}`
      case 'TraversalNode':
        return `FOR ${output} IN ${node.options?.minDepth}..${node.options?.maxDepth} steps from ${input}`
      case 'SortNode':
        return `SORT ${node.elements?.map((key) => this.#name(key.inVariable) + (key.ascending ? '' : ' DESC')).join(', ')}`
      case 'LimitNode':
        return `LIMIT ${node.offset ? `${node.offset}, ` : ''}${node.limit}`
      case 'CollectNode':
      case 'WindowNode':
        return `${keywordOf(type)} ${this.#assignments(node)}`
      case 'SubqueryStartNode':
        return '('
      case 'SubqueryEndNode':
        return `${node.inVariable ? `RETURN ${input} ` : ''}) as ${output}`
      default: {
        const operand = node.condition?.type
          ? this.#write(node.condition)
          : node.inVariable || node.inDocVariable
            ? input
            : ''
        return `${keywordOf(type)} ${operand}${collection ? ` IN ${collection}` : ''}`
      }
    }
  }

  #assignments({ groups = [], aggregates = [] }: PlanNode): string {
    return [
      ...groups.map(
        ({ outVariable, inVariable }) => `${this.#name(outVariable)} = ${this.#name(inVariable)}`,
      ),
      ...aggregates.map(
        ({ outVariable, type, inVariable }) =>
          `${this.#name(outVariable)} = ${type}(${inVariable ? this.#name(inVariable) : ''})`,
      ),
    ].join(', ')
  }

  #name(variable: Variable | undefined): string {
    if (!variable) return '_'
    return this.#meanings.get(variable.name) ?? (isTemporary(variable) ? `#${variable.name}` : variable.name)
  }

  #write(expression: Expression): string {
    const { type = '', name = '', subNodes = [] } = expression
    const operator = operatorOf(expression)
    const bindsOperands = isInfix(expression) || type in PREFIXES
    const parts = subNodes.map((inner) =>
      bindsOperands && isInfix(inner) ? `(${this.#write(inner)})` : this.#write(inner),
    )
    const [first = '', second, third] = parts
    if (operator)
      return type.startsWith('array')
        ? `${first} ${third} ${operator} ${second}`
        : parts.join(` ${operator} `)
    switch (type) {
      case 'value':
        return JSON.stringify(expression.value)
      case 'parameter':
        return `@${name}`
      case 'reference':
        return this.#name({ name })
      case 'attribute access':
        return `${first}.${name}`
      case 'indexed access':
        return `${first}[${second}]`
      case 'array':
        return `[${parts.join(', ')}]`
      case 'object':
        return `{ ${parts.join(', ')} }`
      case 'object element':
        return name === first ? name : `${name}: ${first}`
      case 'function call':
      case 'user function call':
        return `${name}(${first.slice(1, -1)})`
      case 'ternary':
        return `${first} ? ${second} : ${third}`
      case 'iterator':
        return `${second}`
      case 'expansion':
        return `${first}[* …]`
      default:
        return type in PREFIXES ? PREFIXES[type] + first : '…'
    }
  }
}

const kindOf = (type: string): string =>
  type.replace(/Node$/, '').replace(/\B[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)

const keywordOf = (type: string): string => kindOf(type).toUpperCase()

function noteOf({ type, indexes, edgeCollections }: PlanNode): string | undefined {
  if (type === 'EnumerateCollectionNode') return 'reads every document'
  if (Array.isArray(indexes))
    return indexes.map((index) => `${index.type} index on ${index.fields.join(', ')}`).join('; ')
  return edgeCollections && `along ${edgeCollections.join(', ')}`
}

export function stepsOf({ plan, stats }: QueryDetails): PlanStep[] {
  const writer = new NodeWriter()
  const steps: PlanStep[] = []
  let depth = 0
  let weightBefore = 0
  for (const node of plan?.nodes ?? []) {
    const text = writer.describe(node)
    if (text === undefined) continue
    const figures = stats?.nodes?.find(({ id }) => id === node.id)
    const weightSoFar = Math.max(figures?.runtime ?? node.estimatedCost, weightBefore)
    const rows = figures?.items ?? node.estimatedNrItems
    steps.push({
      id: node.id,
      kind: kindOf(node.type),
      text,
      note: noteOf(node),
      depth,
      rows,
      weight: weightSoFar - weightBefore,
    })
    weightBefore = weightSoFar
    if (node.type === 'SubqueryStartNode') depth++
    if (node.type === 'SubqueryEndNode') depth--
  }
  return steps
}
