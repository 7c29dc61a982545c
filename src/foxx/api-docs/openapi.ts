import type { SecurityScheme } from '../router/endpoint.js'
import type { Service } from '../service/service.js'
import { contentsOf, type Format } from './document.js'
import type { BodyDescription } from './operations.js'

/** Foxx names the flows of OAuth 2 as Swagger 2 does. */
const RENAMED_FLOWS: Record<string, string> = {
  application: 'clientCredentials',
  accessCode: 'authorizationCode',
}

const OPENAPI: Format = {
  operation: ({ parameters, body, responses }) => ({
    parameters,
    requestBody: body && { ...withContent(body), required: body.required },
    responses: Object.fromEntries(responses.map(([status, response]) => [status, withContent(response)])),
  }),
  securityScheme,
}

/** The service's API in OpenAPI 3.1. */
export function openApiOf(service: Service): object {
  const { info, paths, securitySchemes } = contentsOf(service, OPENAPI)
  return {
    openapi: '3.1.0',
    info,
    servers: [{ url: service.context.baseUrl }],
    paths,
    components: { securitySchemes },
  }
}

const withContent = ({ description, types, schema }: BodyDescription): object => ({
  description,
  content: schema && Object.fromEntries(types.map((type) => [type, { schema }])),
})

function securityScheme(scheme: SecurityScheme): object {
  const { type, description, flow, ...urlsAndScopes } = scheme
  if (type === 'basic') return { type: 'http', scheme: 'basic', description }
  if (type !== 'oauth2') return scheme
  const name = flow as string
  return { type, description, flows: { [RENAMED_FLOWS[name] ?? name]: urlsAndScopes } }
}
