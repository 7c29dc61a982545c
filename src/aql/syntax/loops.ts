import { parseCollection, parseOptions, parsePattern, variablesOfPattern } from './clauses.js'
import { parseExpression } from './expressions.js'
import type { Reader } from './reader.js'
import type {
  Direction,
  Expression,
  GraphSubject,
  Operation,
  Paths,
  PathSearch,
  Span,
  Traversal,
  Variable,
} from './tree.js'

const DIRECTIONS = new Map<string, Direction>(
  Object.entries({ OUTBOUND: 'outbound', INBOUND: 'inbound', ANY: 'any' } as const),
)
const MAX_VARIABLES: Record<PathSearch | 'a traversal', number> = {
  'a traversal': 3,
  SHORTEST_PATH: 2,
  K_SHORTEST_PATHS: 1,
  K_PATHS: 1,
  ALL_SHORTEST_PATHS: 1,
}

interface GraphHead {
  readonly variables: readonly Variable[]
  readonly depth: Expression | undefined
  readonly direction: Direction
}

export function parseFor(reader: Reader, first: Span): Operation {
  const target = parsePattern(reader)
  const variables = variablesOfPattern(target)
  while (target.kind === 'name' && reader.accept(',')) variables.push(reader.newVariable())
  reader.expect('IN')
  const source = DIRECTIONS.has(reader.fixedText()) ? undefined : parseExpression(reader)
  const direction = parseDirection(reader)

  if (direction && target.kind === 'name') {
    const head = { variables, depth: source, direction }
    return Object.hasOwn(MAX_VARIABLES, reader.fixedText())
      ? parsePaths(reader, head, first)
      : parseTraversal(reader, head, first)
  }
  if (direction || !source)
    throw reader.error('QUERY_PARSE', 'syntax error, a graph query cannot destructure', first)
  if (target.kind === 'name' && variables.length > 1) throw reader.unexpected('OUTBOUND, INBOUND or ANY')
  enterLoop(reader, variables, first)
  const search = reader.accept('SEARCH') ? parseExpression(reader) : undefined
  return { kind: 'for', target, source, search, options: parseOptions(reader), ...reader.spanFrom(first) }
}

function parseTraversal(reader: Reader, head: GraphHead, first: Span): Traversal {
  checkVariableCount(reader, head, 'a traversal', first)
  const from = parseExpression(reader)
  const subject = parseSubject(reader)
  enterLoop(reader, head.variables, first)
  let prune: Expression | undefined
  let pruneVariable: Variable | undefined
  if (reader.accept('PRUNE')) {
    if (reader.sees('=', 1)) {
      pruneVariable = reader.newVariable()
      reader.expect('=')
    }
    prune = parseExpression(reader)
    if (pruneVariable) reader.reveal([pruneVariable], first)
  }
  const options = parseOptions(reader)
  return {
    kind: 'traversal',
    ...head,
    from,
    subject,
    prune,
    pruneVariable,
    options,
    ...reader.spanFrom(first),
  }
}

function parsePaths(reader: Reader, head: GraphHead, first: Span): Paths {
  const search = reader.next().text as PathSearch
  checkVariableCount(reader, head, search, first)
  if (head.depth && search !== 'K_PATHS') {
    throw reader.error('QUERY_PARSE', `syntax error, ${search} takes no depth`, head.depth)
  }
  const from = parseExpression(reader)
  reader.expect('TO')
  const to = parseExpression(reader)
  const subject = parseSubject(reader)
  const options = parseOptions(reader)
  enterLoop(reader, head.variables, first)
  return { kind: 'paths', search, ...head, from, to, subject, options, ...reader.spanFrom(first) }
}

function parseDirection(reader: Reader): Direction | undefined {
  const direction = DIRECTIONS.get(reader.fixedText())
  if (direction) reader.next()
  return direction
}

function parseSubject(reader: Reader): GraphSubject {
  if (!reader.accept('GRAPH')) {
    const collections = reader.commaSeparated(() => ({
      direction: parseDirection(reader),
      collection: parseCollection(reader),
    }))
    return { kind: 'edge-collections', collections }
  }
  if (reader.peek().kind === 'parameter') return { kind: 'graph', name: reader.parameter() }
  const { text, start, end } =
    reader.peek().kind === 'string' ? reader.next() : reader.expectName('a graph name')
  return { kind: 'graph', name: { kind: 'literal', value: text, start, end } }
}

function checkVariableCount(
  reader: Reader,
  head: GraphHead,
  form: keyof typeof MAX_VARIABLES,
  place: Span,
): void {
  if (head.variables.length > MAX_VARIABLES[form]) {
    throw reader.error(
      'QUERY_PARSE',
      `syntax error, too many variables: ${form} sets ${MAX_VARIABLES[form]}`,
      place,
    )
  }
}

function enterLoop(reader: Reader, variables: readonly Variable[], place: Span): void {
  reader.scopes.enterLoop()
  reader.reveal(variables, place)
}
