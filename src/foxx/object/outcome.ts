import { isObject } from '../../values/value.js'
import type { FoxxResponse } from '../router/index.js'
import type { Validator } from '../router/schema.js'

/** An entry of a route's `response`: a result that fits gets the status. */
export interface StatusRule {
  status: number
  validate: Validator
}

const STATUS_BY_VALUE = new Map<unknown, number>([
  [undefined, 501],
  [false, 403],
  [true, 204],
  [null, 404],
])

/** A query with one row counts as that row. */
export const loneValue = (result: unknown): unknown =>
  Array.isArray(result) && result.length === 1 ? result[0] : result

/** A stored document that happens to have these attributes is data. */
const isExplicit = (result: unknown): result is { status: number; body?: unknown } =>
  isObject(result) &&
  Number.isInteger(result.status) &&
  ('body' in result || Object.keys(result).length === 1) &&
  !('_id' in result)

/** Answers a request with what its `func`, its query or a condition gave. */
export function respond(res: FoxxResponse, result: unknown, rules: readonly StatusRule[] = []): void {
  const hasAnswered = res.body !== undefined || res.statusCode !== undefined
  if (result === res || (result === undefined && hasAnswered)) return
  if (isExplicit(result)) return send(res, result.status, result.body)

  const rule = result !== undefined && rules.find((it) => fits(it, result) || fits(it, loneValue(result)))
  if (rule) return send(res, rule.status, result)
  const status = STATUS_BY_VALUE.get(loneValue(result))
  if (status === undefined) send(res, res.statusCode ?? 200, result)
  else if (status < 400) res.status(status)
  else res.throw(status)
}

function fits({ validate }: StatusRule, value: unknown): boolean {
  const verdict = validate(value)
  if (!(verdict instanceof Promise)) return verdict.problem === undefined
  verdict.catch(() => {})
  throw new TypeError('The schema of a response must validate synchronously')
}

function send(res: FoxxResponse, status: number, body: unknown): void {
  res.status(status).json(typeof body === 'object' && body !== null ? body : { data: body })
}
