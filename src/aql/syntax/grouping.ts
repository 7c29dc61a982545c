import { parseOptions } from './clauses.js'
import { parseExpression } from './expressions.js'
import { didYouMean } from './located-error.js'
import type { Reader } from './reader.js'
import type { Assignment, Collect, Span, Variable, Window } from './tree.js'
import { descendantsOf } from './walk.js'

export function parseCollect(reader: Reader, first: Span): Collect {
  const groups = reader.sees('WITH') || reader.sees('AGGREGATE') ? [] : parseAssignments(reader)
  let aggregates: Assignment[] = []
  let count: Variable | undefined
  let into: Collect['into']
  if (reader.accept('WITH')) {
    reader.expect('COUNT')
    reader.expect('INTO')
    count = parseOutput(reader)
  } else {
    if (reader.accept('AGGREGATE')) aggregates = parseAssignments(reader)
    if (reader.accept('INTO')) into = parseInto(reader)
  }
  const options = parseOptions(reader)

  const assigned = [...groups, ...aggregates].map(({ variable }) => variable)
  refuseUseOf(reader, assigned, aggregates)
  reader.scopes.forgetLoopVariables()
  reader.reveal(
    [...assigned, count, into?.variable].filter((variable) => variable !== undefined),
    first,
  )
  return { kind: 'collect', groups, aggregates, count, into, options, ...reader.spanFrom(first) }
}

export function parseWindow(reader: Reader, first: Span): Window {
  const leading = parseExpression(reader)
  const [range, bounds] = reader.accept('WITH') ? [leading, parseExpression(reader)] : [undefined, leading]
  reader.expect('AGGREGATE')
  const aggregates = parseAssignments(reader)
  const assigned = aggregates.map(({ variable }) => variable)
  refuseUseOf(reader, assigned, aggregates)
  reader.reveal(assigned, first)
  return { kind: 'window', range, bounds, aggregates, ...reader.spanFrom(first) }
}

/** An output may take the name of a variable that the COLLECT hides, so the name is checked later. */
const parseOutput = (reader: Reader): Variable =>
  reader.scopes.create(reader.expectName('a variable name').text)

function parseAssignments(reader: Reader): Assignment[] {
  return reader.commaSeparated(() => {
    const variable = parseOutput(reader)
    reader.expect('=')
    return { variable, value: parseExpression(reader) }
  })
}

function parseInto(reader: Reader): Collect['into'] {
  const variable = parseOutput(reader)
  if (reader.accept('=')) return { variable, projection: parseExpression(reader), kept: [] }
  const kept = reader.accept('KEEP')
    ? reader.commaSeparated(() => parseKept(reader))
    : reader.scopes.collectable()
  return { variable, projection: undefined, kept }
}

function parseKept(reader: Reader): Variable {
  const token = reader.expectName('a variable name')
  const variable = reader.scopes.find(token.text)
  if (variable) return variable
  const advice = didYouMean(
    token.text,
    reader.scopes.collectable().map(({ name }) => name),
  )
  throw reader.error(
    'QUERY_VARIABLE_NAME_UNKNOWN',
    `unknown variable '${token.text}' in KEEP${advice}`,
    token,
  )
}

function refuseUseOf(reader: Reader, outputs: readonly Variable[], aggregates: readonly Assignment[]): void {
  for (const { node } of descendantsOf(aggregates)) {
    if (node.kind === 'collection' && outputs.some(({ name }) => name === node.name)) {
      const message = `unknown variable '${node.name}': an aggregate cannot use a variable of its own operation`
      throw reader.error('QUERY_VARIABLE_NAME_UNKNOWN', message, node)
    }
  }
}
