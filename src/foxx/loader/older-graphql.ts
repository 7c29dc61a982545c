type Fields = Record<string, { resolve?: unknown }>

/** The insides of graphql 0.10, whose version is fixed. */
interface InputObjectType {
  _typeConfig: { fields: Fields | (() => Fields) }
  _defineFieldMap(): unknown
}

/** ArangoDB ships graphql 0.6, which ignores a `resolve` on the field of an input type. 0.10 refuses it. */
export function acceptOlderGraphQL(exports: unknown): void {
  const { prototype } = (exports as { GraphQLInputObjectType: { prototype: InputObjectType } })
    .GraphQLInputObjectType
  const define = Reflect.get(prototype, '_defineFieldMap')
  prototype._defineFieldMap = function () {
    const { fields } = this._typeConfig
    const entries = Object.entries((typeof fields === 'function' ? fields() : fields) ?? {})
    const plain = entries.map(([name, field]) => [name, { ...field, resolve: undefined }])
    this._typeConfig = { ...this._typeConfig, fields: Object.fromEntries(plain) as Fields }
    return define.call(this)
  }
}
