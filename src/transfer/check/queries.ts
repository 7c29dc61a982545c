import { checkArgumentCount, findFunction } from '../../aql/functions/index.js'
import { unavailableFunctions } from '../../aql/functions/unavailable.js'
import type { Call, Query } from '../../aql/syntax/tree.js'
import { descendantsOf } from '../../aql/syntax/walk.js'
import { obstaclesToArangodb4, type Obstacle } from '../../remote/index.js'
import { isError, messageOf } from '../../values/errors.js'
import { Completion, PLACEHOLDER } from './completion.js'
import type { Finding, Target } from './finding.js'
import { queryTextsIn, type QueryText } from './query-texts.js'
import type { Source } from './source.js'

/** What may surround a text that is not a whole query, so that it parses as one. */
const SURROUNDINGS = [
  ['', ' RETURN 1'],
  [`FOR ${PLACEHOLDER} IN ${PLACEHOLDER} `, ' RETURN 1'],
  ['RETURN ', ''],
] as const

/** Without the position in the query and the excerpt below it. */
const reasonOf = (error: unknown): string =>
  messageOf(error)
    .replace(/^AQL: /, '')
    .replace(/ \(at position [^]*/, '')

function faultOfCall({ name, args }: Call, completion: Completion): string | undefined {
  if (name.includes('::') || name.includes(PLACEHOLDER.toUpperCase())) return undefined
  const callee = findFunction(name)
  if (!callee) return `${name}() is not a function of AQL 3.12`
  if (unavailableFunctions.includes(callee))
    return `${name}() needs ArangoSearch or a vector index, which Reynard lacks`
  try {
    // An unknown value may be several arguments.
    if (!completion.hasUnknowns) checkArgumentCount(callee, args.length)
    return undefined
  } catch (error) {
    return reasonOf(error)
  }
}

function obstaclesInReynard(query: Query, completion: Completion): Obstacle[] {
  return [...descendantsOf(query.operations)].flatMap(({ node }) => {
    if (node.kind === 'for' && node.search)
      return [{ message: 'SEARCH needs ArangoSearch, which Reynard lacks', offset: node.search.start }]
    const message = node.kind === 'call' ? faultOfCall(node, completion) : undefined
    return message === undefined ? [] : [{ message, offset: node.start }]
  })
}

function obstaclesInArangodb4({ text, hasUnknowns }: Completion): Obstacle[] {
  try {
    return obstaclesToArangodb4(text)
  } catch (error) {
    if (!isError(error, 'QUERY_FUNCTION_ARGUMENT_NUMBER_MISMATCH')) throw error
    return hasUnknowns ? [] : [{ message: reasonOf(error), offset: 0 }]
  }
}

function surrounded({ parts }: QueryText, before: string, after: string): Completion {
  const extended = parts.map((part, index) => ({
    ...part,
    text: (index === 0 ? before : '') + part.text + (index === parts.length - 1 ? after : ''),
  }))
  return Completion.best({ parts: extended })
}

function syntaxFinding({ role }: QueryText, completion: Completion): Finding[] {
  if ('query' in completion.parsed || role === 'piece') return []
  const { error, offset } = completion.parsed
  const isUnfinished = offset >= completion.text.trimEnd().length
  const mayBeSound =
    completion.hasUnknowns && (completion.isNearUnknown(offset) || !isError(error, 'QUERY_PARSE'))
  if (mayBeSound || (isUnfinished && role === 'start')) return []
  return [
    { kind: 'aql', line: completion.lineAt(offset), message: `the query does not parse: ${reasonOf(error)}` },
  ]
}

function checkQuery(text: QueryText, target: Target): Finding[] {
  const asItStands = Completion.best(text)
  const parses = ({ parsed }: Completion): boolean => 'query' in parsed
  const completion =
    parses(asItStands) || text.role === 'whole'
      ? asItStands
      : (SURROUNDINGS.map(([before, after]) => surrounded(text, before, after)).find(parses) ?? asItStands)
  if (!('query' in completion.parsed)) return syntaxFinding(text, completion)
  const obstacles =
    target === 'arangodb4'
      ? obstaclesInArangodb4(completion)
      : obstaclesInReynard(completion.parsed.query, completion)
  return obstacles.map(({ message, offset }) => ({ kind: 'aql', line: completion.lineAt(offset), message }))
}

export const checkQueries = (source: Source, target: Target): Finding[] =>
  queryTextsIn(source).flatMap((text) => checkQuery(text, target))
