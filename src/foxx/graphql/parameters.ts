import { messageOf } from '../../values/errors.js'
import { isObject } from '../../values/value.js'
import type { FoxxRequest } from '../router/index.js'

interface GraphQLParameters {
  query: string | undefined
  variables: unknown
  operationName: string | undefined
}

const text = (value: unknown): string | undefined => (typeof value === 'string' && value) || undefined

/** The query string wins over the body. */
export function readParameters(req: FoxxRequest): GraphQLParameters {
  const { query, variables, operationName } = { ...fieldsOfBody(req), ...req.queryParams }
  return {
    query: text(query),
    variables: typeof variables === 'string' ? parseVariables(variables) : variables,
    operationName: text(operationName),
  }
}

function fieldsOfBody(req: FoxxRequest): Record<string, unknown> {
  if (req.method !== 'POST') return {}
  if (req.is('application/graphql')) return { query: req.rawBody.toString() }
  return isObject(req.body) && !Buffer.isBuffer(req.body) ? req.body : {}
}

function parseVariables(json: string): unknown {
  try {
    return json === '' ? undefined : JSON.parse(json)
  } catch (cause) {
    throw new SyntaxError(`The variables are not valid JSON: ${messageOf(cause)}`, { cause })
  }
}
