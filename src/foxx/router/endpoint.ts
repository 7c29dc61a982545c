import { isObject } from '../../values/value.js'
import { readPayload, type Payload } from './payload.js'
import { isSchema, type Schema } from './schema.js'
import { isStatusName, statusCodeOf, type Status } from './status.js'

export interface Parameter {
  schema: Schema | undefined
  description: string | undefined
}

export interface SecurityScheme {
  type: string
  description?: string | undefined
  [option: string]: unknown
}

/** All that was declared on one endpoint. */
export class Declarations {
  /** False where an adapter validates by its own rules, and declares only for the documentation. */
  enforced = true
  readonly headers = new Map<string, Parameter>()
  readonly pathParams = new Map<string, Parameter>()
  readonly queryParams = new Map<string, Parameter>()
  body: Payload | undefined
  readonly responses = new Map<number, Payload>()
  readonly errors = new Map<number, string | undefined>()
  summary: string | undefined
  description: string | undefined
  deprecated: boolean | undefined
  readonly tags = new Set<string>()
  readonly securitySchemes = new Map<string, SecurityScheme>()
  readonly securityEnabled = new Map<string, boolean>()
  readonly securityScopes = new Map<string, string[]>()
}

const OAUTH_FLOW_OPTIONS = new Map([
  ['implicit', ['authorizationUrl']],
  ['password', ['tokenUrl']],
  ['application', ['tokenUrl']],
  ['accessCode', ['authorizationUrl', 'tokenUrl']],
])

/** What `router.get`, `router.use` and the like return: it collects validation and documentation. */
export class Endpoint {
  readonly declared = new Declarations()

  header(name: string, schema?: unknown, description?: string): this {
    this.declared.headers.set(nameOf('header', name).toLowerCase(), toParameter(schema, description))
    return this
  }

  pathParam(name: string, schema?: unknown, description?: string): this {
    this.declared.pathParams.set(nameOf('path parameter', name), toParameter(schema, description))
    return this
  }

  queryParam(name: string, schema?: unknown, description?: string): this {
    this.declared.queryParams.set(nameOf('query parameter', name), toParameter(schema, description))
    return this
  }

  /** `body([model], [mimes], [description])` */
  body(...args: unknown[]): this {
    this.declared.body = readPayload(args)
    return this
  }

  /** `response([status], [model], [mimes], [description])` */
  response(...args: unknown[]): this {
    const [first] = args
    const hasStatus = typeof first === 'number' || (typeof first === 'string' && isStatusName(first))
    const payload = readPayload(hasStatus ? args.slice(1) : args)
    const implied = payload.model === null ? 204 : 200
    this.declared.responses.set(hasStatus ? statusCodeOf(first) : implied, payload)
    return this
  }

  error(status: Status, description?: unknown): this {
    this.declared.errors.set(statusCodeOf(status), typeof description === 'string' ? description : undefined)
    return this
  }

  summary(summary: string): this {
    this.declared.summary = summary
    return this
  }

  description(description: string): this {
    this.declared.description = description
    return this
  }

  deprecated(deprecated = true): this {
    this.declared.deprecated = deprecated
    return this
  }

  tag(...tags: string[]): this {
    for (const tag of tags.flat()) this.declared.tags.add(tag)
    return this
  }

  securityScheme(type: string, options?: Record<string, unknown> | string, description?: string): this {
    const { id, ...fields } = isObject(options) ? options : ({} as Record<string, unknown>)
    const missing = requiredSecurityOptions(type, fields).find((option) => fields[option] === undefined)
    if (missing) throw new TypeError(`A security scheme of type "${type}" needs the option "${missing}"`)
    const derivedId = [type, fields.in, fields.name, fields.flow].filter(Boolean).join('_')
    this.declared.securitySchemes.set(typeof id === 'string' ? id : derivedId, {
      type,
      ...fields,
      description: typeof options === 'string' ? options : description,
    })
    return this
  }

  security(id: string, enabled = true): this {
    this.declared.securityEnabled.set(id, enabled)
    return this
  }

  securityScope(id: string, ...scopes: string[]): this {
    const { securityScopes } = this.declared
    securityScopes.set(id, [...(securityScopes.get(id) ?? []), ...scopes.flat()])
    return this
  }
}

function nameOf(kind: string, name: unknown): string {
  if (typeof name !== 'string') throw new TypeError(`The name of a ${kind} must be a string`)
  return name
}

function toParameter(schema: unknown, description: string | undefined): Parameter {
  if (typeof schema === 'string') return { schema: undefined, description: schema }
  return { schema: isSchema(schema) ? schema : undefined, description }
}

function requiredSecurityOptions(type: string, { flow }: Record<string, unknown>): string[] {
  if (type === 'basic') return []
  if (type === 'apiKey') return ['name', 'in']
  if (type !== 'oauth2')
    throw new TypeError(`A security scheme is "basic", "apiKey" or "oauth2", not "${type}"`)
  const urls = OAUTH_FLOW_OPTIONS.get(flow as string)
  if (!urls)
    throw new TypeError(`The "flow" of OAuth 2 is one of ${[...OAUTH_FLOW_OPTIONS.keys()].join(', ')}`)
  return ['scopes', ...urls]
}
