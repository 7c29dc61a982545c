import { messageOf } from '../../values/errors.js'
import { setAttribute } from '../../values/value.js'
import { andThen } from '../steps.js'
import { asPromise, type Chain } from './chain.js'
import type { Declarations, Parameter } from './endpoint.js'
import { withoutMiddleware, type Layer } from './flatten.js'
import { essenceOf, matchesType } from './media-types.js'
import { convert, type Payload } from './payload.js'
import { EXCHANGE, type FoxxRequest } from './request.js'
import { compileValidator, type Validator, type Verdict } from './schema.js'
import { httpError } from './status.js'

const SUBJECTS = { queryParams: 'query parameter', headers: 'header' } as const

/** The checks that a layer makes, less those that a router or route further in overrides. */
export function compileChecks(layer: Layer, inner: readonly Layer[]): Chain[] {
  if (!layer.declared.enforced) return []
  const overriding: Declarations[] = layer.middleware ? [] : withoutMiddleware(inner).map((it) => it.declared)
  const checks: Chain[] = []
  for (const place of ['headers', 'queryParams'] as const) {
    for (const [name, parameter] of layer.declared[place]) {
      if (!overriding.some((declared) => declared[place].has(name))) {
        checks.push(...checkParameter(place, name, parameter))
      }
    }
  }
  const { body } = layer.declared
  if (body && !overriding.some((declared) => declared.body)) checks.push(checkBody(body))
  return checks
}

function accepted(verdict: Verdict): unknown {
  if (verdict.problem === undefined) return verdict.value
  throw httpError(400, verdict.problem, { cause: verdict.cause })
}

function checkParameter(place: keyof typeof SUBJECTS, name: string, { schema }: Parameter): Chain[] {
  if (!schema) return []
  const validate = compileValidator(schema, `${SUBJECTS[place]} "${name}"`)
  const check: Chain = (req) => {
    const values = req[place]
    const verdict = validate(Object.hasOwn(values, name) ? values[name] : undefined)
    return asPromise(
      andThen(verdict, (known) => {
        const value = accepted(known)
        if (value === undefined) delete values[name]
        else setAttribute(values, name, value)
      }),
    )
  }
  return [check]
}

function checkBody(payload: Payload): Chain {
  if (payload.model === null) return refuseBody
  const parse = compileParser(payload.types)
  const validate = compileBodyValidator(payload)
  return (req) => {
    const exchange = req[EXCHANGE]
    if (!exchange.bodyParsed) req.body = parse(req)
    exchange.bodyParsed = true
    return asPromise(
      andThen(validate(req.body), (verdict) => {
        const body = accepted(verdict)
        req.body = body === undefined ? body : fromClient(payload, body)
      }),
    )
  }
}

/** The raw body as JSON, for a route that has declared none. */
export function jsonBodyOf(req: FoxxRequest): unknown {
  try {
    return req.json()
  } catch (error) {
    throw asBadRequest(error, `request body is not valid JSON: ${messageOf(error)}`)
  }
}

function refuseBody(req: FoxxRequest): undefined {
  if (req.rawBody.length > 0) throw httpError(400, 'this route takes no request body')
}

/** A model may refuse a body by throwing. */
function fromClient(payload: Payload, body: unknown): unknown {
  try {
    return convert(payload, 'fromClient', body)
  } catch (error) {
    throw asBadRequest(error, messageOf(error))
  }
}

function asBadRequest(cause: unknown, message: string): unknown {
  return cause instanceof Error && 'statusCode' in cause ? cause : httpError(400, message, { cause })
}

/** A body whose type the route does not list is read as the first type that it does. */
function compileParser(types: readonly string[]): (req: FoxxRequest) => unknown {
  const patterns = types.map(essenceOf)
  return (req) => {
    const { http, service } = req[EXCHANGE]
    const sent = http.headers['content-type'] ?? ''
    const essence = essenceOf(sent)
    const listed = patterns.some((pattern) => matchesType(essence, pattern))
    const type = listed ? sent : (types[0] ?? sent)
    try {
      return service.types.read(req.rawBody, type, req)
    } catch (error) {
      throw asBadRequest(error, `request body is not valid ${essenceOf(type)}: ${messageOf(error)}`)
    }
  }
}

function compileBodyValidator({ model, multiple }: Payload): Validator {
  if (!model?.schema) return (value) => ({ value })
  if (!multiple) return compileValidator(model.schema, 'request body')
  const validateItem = compileValidator(model.schema, 'it')
  return (items) => {
    if (!Array.isArray(items)) return { problem: 'request body must be an array' }
    const verdicts = items.map((item) => validateItem(item))
    const pending = verdicts.some((verdict) => verdict instanceof Promise)
    return pending
      ? Promise.all(verdicts.map(async (verdict) => verdict)).then(joinVerdicts)
      : joinVerdicts(verdicts as Verdict[])
  }
}

function joinVerdicts(verdicts: readonly Verdict[]): Verdict {
  const value: unknown[] = []
  for (const verdict of verdicts) {
    if (verdict.problem !== undefined) {
      return { ...verdict, problem: `request body at position ${value.length}: ${verdict.problem}` }
    }
    value.push(verdict.value)
  }
  return { value }
}
