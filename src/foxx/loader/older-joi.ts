import { requireBundled } from '../../modules/bundled.js'
import { isJoi } from '../router/schema.js'

type Formats = string | string[]
type Moment = (text: string, formats: Formats, strict: true) => { isValid(): boolean; toDate(): Date }

/** The insides of joi 14, whose version is fixed. */
interface DateSchema {
  _flags: { textFormats?: Formats }
  _base(value: unknown, state: unknown, options: { convert?: boolean }): unknown
  clone(): DateSchema
  createError(code: string, context: object, state: unknown, options: unknown): unknown
  format?(formats: Formats): DateSchema
}

type Joi = Record<string, (this: unknown, ...args: unknown[]) => object>

const TYPES_WITH_ARGUMENTS = ['alt', 'alternatives', 'object']
const PLAIN_TYPES = ['any', 'array', 'binary', 'bool', 'boolean', 'date', 'func', 'number', 'string']

/**
 * ArangoDB 3.x has shipped several versions of joi, and a manifest does not say which one its service knew.
 * This gives a service's copy of joi 14 back what the earlier ones allowed and it refuses.
 */
export function acceptOlderJoi(exports: unknown): void {
  const joi = exports as Joi
  addDateFormats(Object.getPrototypeOf(joi.date!()) as DateSchema)
  // Each schema now refers to joi itself, which would make it circular as JSON.
  Object.defineProperty(joi, 'toJSON', { value: () => undefined })
  for (const name of [...PLAIN_TYPES, ...TYPES_WITH_ARGUMENTS]) {
    const make = joi[name]!
    // A type could be taken off joi, as in `const { string } = joi`, and `joi.array(item)` ignored its argument.
    joi[name] = function (...args) {
      return make.apply(isJoi(this) ? this : joi, PLAIN_TYPES.includes(name) ? [] : args)
    }
  }
}

function addDateFormats(prototype: DateSchema): void {
  const base = Reflect.get(prototype, '_base')
  prototype.format = function (formats) {
    const schema = this.clone()
    schema._flags.textFormats = formats
    return schema
  }
  prototype._base = function (value, state, options) {
    const formats = this._flags.textFormats
    if (!formats || typeof value !== 'string' || !options.convert)
      return base.call(this, value, state, options)
    const date = (requireBundled('moment-timezone') as Moment)(value, formats, true)
    if (date.isValid()) return { value: date.toDate(), errors: null }
    return { value, errors: this.createError('date.base', { value }, state, options) }
  }
}
