import { isObject, setAttribute } from '../../values/value.js'
import { callable, Emitter, extend } from './extend.js'
import { isMetadata, readModelSchema, schemaOfAttribute } from './model-schema.js'

export type Attributes = Record<string, unknown>

/** `Foxx.Model`: a document's attributes, checked against `schema` as they are set. */
class BaseModel extends Emitter {
  declare schema?: unknown
  declare attributes: Attributes
  declare errors: Record<string, unknown>
  declare isValid: boolean

  constructor(attributes?: Attributes | null) {
    super()
    initialize(this, attributes)
  }

  static extend(members?: object, statics?: object): ModelClass {
    return extend(this, members, statics)
  }

  static fromClient(attributes: Attributes): Model {
    return new this(withoutUndeclaredMetadata(attributes, this.prototype.schema))
  }

  get valid(): boolean {
    return this.isValid
  }

  get(name: string): unknown {
    return Object.hasOwn(this.attributes, name) ? this.attributes[name] : undefined
  }

  has(name: string): boolean {
    return this.get(name) != null
  }

  set(name: string | Attributes | null | undefined, value?: unknown): this {
    assign(this, typeof name === 'string' ? [[name, value]] : Object.entries(name ?? {}))
    return this
  }

  forDB(): Attributes {
    return { ...this.attributes }
  }

  forClient(): unknown {
    return withoutUndeclaredMetadata(this.attributes, this.schema)
  }
}

export type Model = BaseModel
export type ModelClass = typeof BaseModel
export const Model: ModelClass = callable(BaseModel, initialize)

export const isModelClass = (value: unknown): value is ModelClass =>
  typeof value === 'function' && value.prototype instanceof Model

function initialize(model: Model, given?: Attributes | null): void {
  Object.assign(model, { attributes: {}, errors: {}, isValid: true })
  const attributes = new Map(Object.entries(isObject(given) ? given : {}))
  for (const name of readModelSchema(model.schema)?.attributes.keys() ?? []) {
    if (!attributes.has(name)) attributes.set(name, undefined)
  }
  assign(model, attributes)
}

/** An invalid value is kept as it is, and its error beside it. */
function assign(model: Model, attributes: Iterable<[string, unknown]>): void {
  const schema = readModelSchema(model.schema)
  for (const [name, given] of attributes) {
    const { value, error } = schemaOfAttribute(schema, name).validate(given)
    const kept = error ? given : value
    if (kept === undefined) delete model.attributes[name]
    else setAttribute<unknown>(model.attributes, name, kept)
    if (error) setAttribute(model.errors, name, error)
    else delete model.errors[name]
  }
  model.isValid = Object.keys(model.errors).length === 0
}

function withoutUndeclaredMetadata(attributes: Attributes, given: unknown): Attributes {
  const declared = readModelSchema(given)?.attributes
  const isKept = (name: string): boolean => !declared || declared.has(name) || !isMetadata(name)
  return Object.fromEntries(Object.entries(attributes).filter(([name]) => isKept(name)))
}
