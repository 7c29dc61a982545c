import { checkArgumentCount, findFunction } from '../../aql/functions/index.js'
import { tokenize, type Token } from '../../aql/syntax/lexer.js'
import { parseQuery } from '../../aql/syntax/parse.js'
import type { Call, CollectionReference, Expression, Operation, Span } from '../../aql/syntax/tree.js'
import { descendantsOf } from '../../aql/syntax/walk.js'
import { applyEdits, edit, quoteName, type Edit } from './edits.js'
import { obstacleTo, REPLACEMENTS, type CallSite } from './functions.js'
import { BFS, objectEdit, OVERWRITE, type LiteralPlace } from './objects.js'

export interface Obstacle {
  readonly message: string
  /** Into the query's text. */
  readonly offset: number
}

/** What a rewrite asks of the database. */
export interface Surroundings {
  collectionName(name: string): string
  /** The collection that a bind parameter names. */
  boundName(parameter: string): string
  geoIndex(collection: string): ReturnType<CallSite['located']>['index']
}

const RESERVED_WORDS = new Set(
  'INNER_JOIN LEFT_JOIN RIGHT_JOIN OUTER_JOIN MATCH WHILE UNTIL SCAN FOLD'.split(' '),
)

const ARITHMETIC = new Set(['+', '-', '*', '/', '%'])

function mayBeString(node: Expression): boolean {
  if (node.kind === 'literal') return typeof node.value === 'string'
  if (node.kind === 'binary') return !ARITHMETIC.has(node.operator)
  return node.kind !== 'unary' && !(node.kind === 'call' && node.name === 'TO_NUMBER')
}

/** What must change in a query of 3.12 so that ArangoDB 4 gives the same answer. It is found once for each text. */
export class Rewrite {
  readonly obstacles: Obstacle[] = []
  readonly writes: CollectionReference[] = []
  /** The bind parameters of the text as it was given. */
  readonly parameters: ReadonlySet<string>
  readonly #tokens: Token[]
  readonly #edits: ((surroundings: Surroundings) => Edit)[] = []
  readonly #literalPlaces = new Map<Expression | undefined, LiteralPlace>()
  /** The parts that are evaluated for each element of an array, where AQL allows no subquery on that element. */
  readonly #inlineParts: Span[] = []

  /** Throws if the text does not parse. */
  constructor(readonly text: string) {
    const query = parseQuery(text)
    this.parameters = new Set(query.parameters.keys())
    this.#tokens = tokenize(text)
    for (const { node } of descendantsOf([query.with, query.operations])) this.#inspect(node)
    for (const token of this.#tokens) {
      if (token.kind === 'name' && RESERVED_WORDS.has(token.text.toUpperCase()))
        this.#add(edit(token, () => quoteName(token.text)))
    }
  }

  apply(surroundings: Surroundings): string {
    return applyEdits(
      this.text,
      this.#edits.map((make) => make(surroundings)),
    )
  }

  #add(fixed: Edit | undefined): void {
    if (fixed) this.#edits.push(() => fixed)
  }

  #inspect(node: Expression | Operation): void {
    if ('options' in node) this.#literalPlaces.set(node.options, {})
    if (node.kind === 'upsert') this.#literalPlaces.set(node.search, {})
    if (node.kind === 'window') this.#literalPlaces.set(node.bounds, {})
    switch (node.kind) {
      case 'binary':
        // In ArangoDB 4, `+` joins its operands if one is a string.
        if (node.operator !== '+') return
        for (const operand of [node.left, node.right].filter(mayBeString)) {
          this.#add(edit(operand, (render) => `TO_NUMBER(${render(operand)})`))
        }
        return
      case 'object':
        return this.#add(objectEdit(node, this.#tokens, this.#literalPlaces.get(node)))
      case 'call':
        return this.#inspectCall(node)
      case 'collection':
        if (!node.name.startsWith('_')) return
        this.#edits.push((surroundings) =>
          edit(node, () => quoteName(surroundings.collectionName(node.name))),
        )
        return
      case 'expansion':
      case 'question':
        this.#inlineParts.push({ start: node.array.end, end: node.end })
        return
      case 'traversal':
        this.#literalPlaces.set(node.options, { flag: BFS })
        if (node.prune) this.#inlineParts.push(node.prune)
        return
      case 'insert':
        this.#literalPlaces.set(node.options, { flag: OVERWRITE })
        this.writes.push(node.collection)
        return
      case 'update':
      case 'replace':
      case 'remove':
      case 'upsert':
        this.writes.push(node.collection)
        return
      default:
    }
  }

  #inspectCall(call: Call): void {
    const message = this.#obstacleIn(call)
    const replace = REPLACEMENTS.get(call.name)
    if (message) this.obstacles.push({ message, offset: call.start })
    else if (replace) {
      checkArgumentCount(findFunction(call.name)!, call.args.length)
      this.#edits.push((surroundings) =>
        edit(call, (render) =>
          replace({
            args: call.args.map((argument) => `(${render(argument)})`),
            fresh: (hint) => this.#freshName(`${hint}_${call.start}`),
            located() {
              const collection = surroundings.collectionName(collectionIn(call.args[0], surroundings) ?? '')
              return { collection: quoteName(collection), index: surroundings.geoIndex(collection) }
            },
          }),
        ),
      )
    }
  }

  #obstacleIn({ name, args, start }: Call): string | undefined {
    const [first, , , limit] = args
    if (
      (name === 'CALL' || name === 'APPLY') &&
      first?.kind === 'literal' &&
      typeof first.value === 'string'
    ) {
      const called = first.value.toUpperCase()
      return REPLACEMENTS.has(called)
        ? `ArangoDB 4 has no ${called}(); only a direct call can be rewritten`
        : obstacleTo(called)
    }
    if (!REPLACEMENTS.has(name) || name === 'V8') return obstacleTo(name)
    const refuse = (condition: string): string =>
      `ArangoDB 4 has no ${name}(), and it cannot be rewritten ${condition}`
    if (this.#inlineParts.some((part) => part.start <= start && start < part.end))
      return refuse('inside PRUNE or an array expansion')
    if (name === 'IS_IN_POLYGON') return undefined
    if (first && !isFixed(first))
      return refuse('unless its collection is named in the query or by a bind parameter')
    return name === 'NEAR' && limit && !isFixed(limit)
      ? refuse('unless its limit is a number or a bind parameter')
      : undefined
  }

  #freshName(hint: string): string {
    return this.text.includes(hint) ? this.#freshName(`${hint}_`) : hint
  }
}

const isFixed = ({ kind }: Expression): boolean =>
  kind === 'literal' || kind === 'parameter' || kind === 'collection'

export function collectionIn(node: Expression | undefined, surroundings: Surroundings): string | undefined {
  if (node?.kind === 'parameter') return surroundings.boundName(node.name)
  if (node?.kind === 'literal') return String(node.value)
  return node?.kind === 'collection' ? node.name : undefined
}

/** What keeps a query from running on ArangoDB 4, even rewritten. Throws if the text does not parse. */
export const obstaclesToArangodb4 = (query: string): Obstacle[] => new Rewrite(query).obstacles
