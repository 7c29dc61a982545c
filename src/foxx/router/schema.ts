import { types } from 'node:util'
import { lazyPackage } from '../../modules/bundled.js'
import { messageOf } from '../../values/errors.js'
import { isObject } from '../../values/value.js'
import { makeJoiSafer } from '../loader/safer-joi.js'
import { joiShortcut, UNSURE } from './joi-shortcut.js'

/** joi, or anything with a compatible `validate`. */
export interface JoiLike {
  validate(value: unknown): { value?: unknown; error?: unknown }
}

interface StandardIssue {
  message: string
  path?: readonly (PropertyKey | { key: PropertyKey })[]
}

type StandardResult = { value?: unknown; issues?: readonly StandardIssue[] }

/** See https://standardschema.dev. */
export interface StandardSchema {
  '~standard': {
    validate(value: unknown): StandardResult | Promise<StandardResult>
    jsonSchema?: Record<'input' | 'output', (options: { target: string }) => Record<string, unknown>>
  }
}

export type Schema = JoiLike | StandardSchema

/** `problem` is a sentence that names what failed. */
export type Verdict = { value: unknown; problem?: undefined } | { problem: string; cause?: unknown }

export type Validator = (value: unknown) => Verdict | Promise<Verdict>

interface JoiRoot {
  object(keys: object): { required(): JoiLike }
}

const joi14 = lazyPackage<JoiRoot>('joi', makeJoiSafer)
const joi6 = lazyPackage<JoiRoot>('joi-6', makeJoiSafer)

const hasMembers = (value: unknown): value is Record<string, unknown> =>
  isObject(value) || typeof value === 'function'

export const isJoi = (value: unknown): value is JoiLike & Record<string, unknown> =>
  hasMembers(value) && (value.isJoi === true || value.$_root !== undefined)

export const isStandardSchema = (value: unknown): value is StandardSchema =>
  hasMembers(value) && '~standard' in value && !isJoi(value)

export const isSchema = (value: unknown): value is Schema =>
  isStandardSchema(value) || (hasMembers(value) && typeof value.validate === 'function')

/** Makes an object schema of `{ name: schema }`, with the release of joi that made its members. */
export function objectSchema(keys: object): JoiLike {
  const member = Object.values(keys).find(isJoi)
  if (!member) return joi14().object(keys).required()
  const root = (member.$_root ?? member._currentJoi ?? joi6()) as JoiRoot
  return root.object(keys).required()
}

/** `subject` names the value in messages, as in `query parameter "row"`. */
export function compileValidator(schema: Schema, subject: string): Validator {
  if (isStandardSchema(schema)) {
    const standard = schema['~standard']
    const judge = ({ value, issues }: StandardResult): Verdict =>
      issues ? { problem: `${subject}: ${issues.map(describeIssue).join('; ')}` } : { value }
    return (value) => {
      const result = standard.validate(value)
      return types.isPromise(result) ? result.then(judge) : judge(result)
    }
  }
  const shortcut = joiShortcut(schema)
  return (input) => {
    const plain = shortcut ? shortcut(input) : UNSURE
    if (plain !== UNSURE) return { value: plain }
    const { value, error } = schema.validate(input)
    if (!error) return { value }
    return { problem: messageOf(error).replace(/^"value"/, () => subject), cause: error }
  }
}

function describeIssue({ message, path = [] }: StandardIssue): string {
  const names = path.map((step) => String(typeof step === 'object' ? step.key : step))
  return names.length > 0 ? `"${names.join('.')}": ${message}` : message
}
