import { ERROR_CATALOGUE, type ErrorName } from './error-catalogue.js'
import { isObject, type ValueObject } from './value.js'

export type { ErrorName }

export interface ArangoErrorFields {
  errorNum?: number
  errorMessage?: string
  /** The HTTP status. */
  code?: number
}

/** The one error class. Services construct it too, from fields in ArangoDB's shape or with none. */
export class ArangoError extends Error {
  error = true
  errorNum: number
  errorMessage: string
  code: number
  /** Further attributes of the HTTP error body, such as the current `_rev` after a conflict. */
  declare details?: ValueObject

  constructor(fields: ArangoErrorFields = {}, options?: ErrorOptions) {
    super(undefined, options)
    this.errorNum = fields.errorNum ?? ERROR_CATALOGUE.FAILED[0]
    this.errorMessage = fields.errorMessage ?? ''
    this.code = fields.code ?? statusOfErrorNum(this.errorNum)
  }

  override get name(): string {
    return 'ArangoError'
  }

  // Services assign `errorMessage` after construction and expect `message` to follow.
  override get message(): string {
    return this.errorMessage
  }

  override set message(text: string) {
    this.errorMessage = text
  }

  get isArangoError(): boolean {
    return true
  }

  override toString(): string {
    return `ArangoError ${this.errorNum}: ${this.errorMessage}`
  }
}

interface ErrorExtras {
  cause?: unknown
  /** Replaces the catalogue's HTTP status. */
  status?: number
  details?: ValueObject
}

/** Makes a catalogued error. `message` replaces the catalogue's text and should name the cause. */
export function arangoError(name: ErrorName, message?: string, extras: ErrorExtras = {}): ArangoError {
  const [errorNum, status, text] = ERROR_CATALOGUE[name]
  const error = new ArangoError(
    { errorNum, errorMessage: message ?? text, code: extras.status ?? status },
    extras.cause === undefined ? undefined : { cause: extras.cause },
  )
  if (extras.details) error.details = extras.details
  return error
}

/** The catalogue's text with its `%s` and `%d` placeholders filled in order. */
export function errorText(name: ErrorName, ...values: (string | number)[]): string {
  let next = 0
  return ERROR_CATALOGUE[name][2].replace(/%[sd]/g, () => String(values[next++] ?? ''))
}

export const errorNumOf = (name: ErrorName): number => ERROR_CATALOGUE[name][0]

export const isError = (error: unknown, name: ErrorName): error is ArangoError =>
  error instanceof ArangoError && error.errorNum === errorNumOf(name)

export const notImplemented = (feature: string): ArangoError =>
  arangoError('NOT_IMPLEMENTED', `not implemented: ${feature}`)

/** The message of anything that was thrown. */
export const messageOf = (thrown: unknown): string =>
  thrown instanceof Error ? thrown.message : String(thrown)

/** The `code` of an error of the system or of a driver, or the empty text. */
export const codeOf = (error: unknown): string =>
  isObject(error) && 'code' in error ? String(error.code) : ''

const STATUS_BY_ERROR_NUM = new Map<number, number>(
  Object.values(ERROR_CATALOGUE).map(([errorNum, status]) => [errorNum, status]),
)

const statusOfErrorNum = (errorNum: number): number => STATUS_BY_ERROR_NUM.get(errorNum) ?? 500
