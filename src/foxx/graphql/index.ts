import assert from 'node:assert'
import { messageOf } from '../../values/errors.js'
import { sendPageFile } from '../pages.js'
import { jsonText } from '../router/body-types.js'
import { Router, type FoxxRequest, type FoxxResponse } from '../router/index.js'
import { andThen } from '../steps.js'
import { execute, operationKind, type ExecutionResult, type GraphQLLibrary } from './library.js'
import { readParameters } from './parameters.js'

interface GraphQLOptions {
  schema: unknown
  context?: unknown
  rootValue?: unknown
  pretty?: boolean
  formatError?: (error: unknown) => unknown
  validationRules?: unknown[]
  graphiql?: boolean
  graphql?: GraphQLLibrary
}

type OptionsSource = GraphQLOptions | ((req: FoxxRequest, res: FoxxResponse) => GraphQLOptions)

type Outcome = ExecutionResult & { status: number }

const BODY_TYPES = ['application/json', 'application/x-www-form-urlencoded', 'application/graphql']

/** The explorer has no path below the endpoint, so it asks for its files by this query parameter. */
const EXPLORER_FILE = 'explorerFile'
const EXPLORER_FILES = ['graphql.js', 'page.css']

/** `@arangodb/foxx/graphql`. `bundled` loads the library for a service that brings none. */
export function createGraphQLRouter(given: OptionsSource, bundled: () => GraphQLLibrary): Router {
  const fixed = typeof given === 'function' ? given : checkedOptions(given)

  function handle(req: FoxxRequest, res: FoxxResponse): unknown {
    const options = typeof fixed === 'function' ? checkedOptions(fixed(req, res)) : fixed
    const library = options.graphql ?? bundled()
    const page = options.graphiql && req.method === 'GET' && explorerFileFor(req)
    if (page) return sendPageFile(res.vary('accept'), page)

    return andThen(answer(req, options, library), ({ status, ...result }) => {
      const format = options.formatError ?? library.formatError ?? ((error) => error)
      const body = { ...result, errors: result.errors?.map((error) => format(error)) }
      if (status === 405) res.set('allow', 'POST')
      res.status(status).type('json')
      res.body = jsonText(body, options.pretty === true)
    })
  }

  const router = new Router()
  router.get('/', handle).queryParam('query').queryParam('variables').queryParam('operationName')
  router.post('/', handle).body(BODY_TYPES, 'A query, with its variables and the name of the operation.')
  return router
}

function checkedOptions(given: GraphQLOptions): GraphQLOptions {
  const options = given && 'getQueryType' in given ? { schema: given } : given
  assert(options?.schema, 'A GraphQL router needs a schema')
  return options
}

function explorerFileFor(req: FoxxRequest): string | undefined {
  const file = EXPLORER_FILES.find((name) => name === req.queryParams[EXPLORER_FILE])
  const { raw = 'false' } = req.queryParams
  return file ?? (raw === 'false' && req.accepts('json', 'html') === 'html' ? 'graphql.html' : undefined)
}

function answer(
  req: FoxxRequest,
  options: GraphQLOptions,
  library: GraphQLLibrary,
): Outcome | Promise<Outcome> {
  const { schema, rootValue, context: contextValue = req, validationRules } = options
  try {
    const { query, variables: variableValues, operationName } = readParameters(req)
    if (!query) return refusal(400, 'The request has no query.')
    const document = library.parse(query)
    const rules = validationRules && [...(library.specifiedRules ?? []), ...validationRules]
    const errors = library.validate(schema, document, rules)
    if (errors.length > 0) return { status: 400, errors }
    if (req.method === 'GET' && (operationKind(document, operationName) ?? 'query') !== 'query') {
      return refusal(405, 'Only a query can be sent with GET.')
    }
    return andThen(
      execute(library, { schema, document, rootValue, contextValue, variableValues, operationName }),
      (result) => ({ ...result, status: result.data === undefined ? 400 : result.data === null ? 500 : 200 }),
    )
  } catch (error) {
    return error instanceof Error && 'locations' in error
      ? { status: 400, errors: [error] }
      : refusal(400, messageOf(error))
  }
}

const refusal = (status: number, message: string): Outcome => ({ status, errors: [{ message }] })
