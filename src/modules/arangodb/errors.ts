import { ERROR_CATALOGUE } from '../../values/error-catalogue.js'

interface ErrorDescription {
  code: number
  message: string
}

function byConstantName<T>(describe: (code: number, message: string) => T): Record<string, T> {
  const entries = Object.entries(ERROR_CATALOGUE)
  return Object.fromEntries(
    entries.map(([name, [code, , message]]) => [`ERROR_${name}`, describe(code, message)]),
  )
}

/** `errors.ERROR_ARANGO_CONFLICT` is `{ code: 1200, message: 'conflict' }`. */
export const createErrors = (): Record<string, ErrorDescription> =>
  byConstantName((code, message) => ({ code, message }))

/** `ERROR_ARANGO_CONFLICT` is 1200. */
export const createErrorNumbers = (): Record<string, number> => byConstantName((code) => code)
