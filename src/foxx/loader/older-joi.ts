import { requireBundled } from '../../modules/bundled.js'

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

type Joi = Record<string, (this: unknown) => object>

const TYPES = ['any', 'array', 'binary', 'bool', 'boolean', 'date', 'func', 'number', 'string']

/**
 * ArangoDB 3.x has shipped several versions of joi, and a manifest does not say which one its service knew.
 * This gives a service's copy of joi 14 back what the earlier ones allowed and it refuses.
 */
export function acceptOlderUsage(exports: unknown): void {
  const joi = exports as Joi
  addDateFormats(Object.getPrototypeOf(joi.date!()) as DateSchema)
  // Each schema now refers to joi itself, which would make it circular as JSON.
  Object.defineProperty(joi, 'toJSON', { value: () => undefined })
  for (const name of TYPES) {
    const make = joi[name]!
    // Arguments, as in `joi.array(item)`, used to be ignored.
    joi[name] = function () {
      return make.call(this)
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
