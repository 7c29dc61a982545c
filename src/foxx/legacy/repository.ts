import type { SimpleQuery } from '../../modules/arangodb/simple-query.js'
import type { Document } from '../../values/value.js'
import type { ArangoCollection } from '../database.js'
import { callable, Emitter, extend } from './extend.js'
import { INDEX_METHODS } from './index-methods.js'
import { Model, type Attributes, type ModelClass } from './model.js'

interface RepositoryOptions {
  model?: ModelClass
  prefix?: string
}

type Phase = 'Create' | 'Update' | 'Save' | 'Remove'

/** `Foxx.Repository`: a collection whose documents come and go as models. */
class BaseRepository extends Emitter {
  declare collection: ArangoCollection
  declare model: ModelClass
  declare prefix: string | undefined
  declare indexes?: { type: string }[]

  constructor(collection: ArangoCollection, options?: RepositoryOptions) {
    super()
    initialize(this, collection, options)
  }

  static extend(members?: object, statics?: object): typeof BaseRepository {
    return extend(this, members, statics)
  }

  get modelSchema(): unknown {
    return this.model.prototype.schema
  }

  get modelPrototype(): ModelClass {
    return this.model
  }

  set modelPrototype(model: ModelClass) {
    this.model = model
  }

  save(given: Model | Attributes): Model {
    const model = given instanceof Model ? given : new this.model(given)
    return withEvents(this, model, ['Create', 'Save'], [], () =>
      adopt(model, this.collection.insert(model.forDB())),
    )
  }

  byId(id: string): Model {
    return new this.model(this.collection.document(id) as Document)
  }

  byExample(example: Attributes): Model[] {
    return modelsOf(this, this.collection.byExample(example))
  }

  firstExample(example: Attributes): Model | null {
    const document = this.collection.firstExample(example)
    return document && new this.model(document)
  }

  all({ skip = 0, limit }: { skip?: number; limit?: number } = {}): Model[] {
    const rest = this.collection.all().skip(skip)
    return modelsOf(this, limit ? rest.limit(limit) : rest)
  }

  any(): Model | null {
    const document = this.collection.any()
    return document && new this.model(document)
  }

  exists(id: string): boolean {
    return this.collection.exists(id) !== false
  }

  count(): number {
    return this.collection.count()
  }

  replace(model: Model): Model {
    return withEvents(this, model, ['Update', 'Save'], [model.forDB()], () =>
      adopt(model, this.collection.replace(handleOf(model), model.forDB())),
    )
  }

  replaceById(id: string, data: Model | Attributes): unknown {
    const written = this.collection.replace(id, documentOf(data))
    return data instanceof Model ? adopt(data, written) : written
  }

  replaceByExample(example: Attributes, data: Model | Attributes): number {
    return this.collection.replaceByExample(example, documentOf(data))
  }

  update(model: Model, data: Attributes): Model {
    return withEvents(this, model, ['Update', 'Save'], [data], () => {
      const written = this.collection.update(handleOf(model), documentOf(data))
      return adopt(model.set(documentOf(data)), written)
    })
  }

  updateById(id: string, data: Model | Attributes): unknown {
    const written = this.collection.update(id, documentOf(data))
    return data instanceof Model ? adopt(data, written) : written
  }

  updateByExample(example: Attributes, data: Model | Attributes): number {
    return this.collection.updateByExample(example, documentOf(data))
  }

  remove(model: Model): unknown {
    return withEvents(this, model, ['Remove'], [], () => this.collection.remove(handleOf(model)))
  }

  removeById(id: string): unknown {
    return this.collection.remove(id)
  }

  removeByExample(example: Attributes): number {
    return this.collection.removeByExample(example)
  }
}

export type Repository = BaseRepository
export const Repository: typeof BaseRepository = callable(BaseRepository, initialize)

/** `collection` is null in a file that is loaded before the setup script has run. */
function initialize(
  repository: Repository,
  collection: ArangoCollection | null,
  options: RepositoryOptions = {},
): void {
  Object.assign(repository, {
    collection,
    model: options.model ?? repository.model ?? Model,
    prefix: options.prefix,
  })
  for (const index of repository.indexes ?? []) {
    collection?.ensureIndex(index)
    for (const [name, query] of Object.entries(INDEX_METHODS[index.type] ?? {})) {
      const method = (...args: never[]): Model[] =>
        modelsOf(repository, query(repository.collection, ...args))
      if (!(name in repository)) Object.assign(repository, { [name]: method })
    }
  }
}

const modelsOf = (repository: Repository, query: SimpleQuery): Model[] =>
  query.toArray().map((document) => new repository.model(document as Document))

const documentOf = (data: Model | Attributes): Attributes => (data instanceof Model ? data.forDB() : data)

const handleOf = (model: Model): unknown => model.get('_id') ?? model.get('_key')

function adopt(model: Model, written: unknown): Model {
  const { _id, _key, _rev } = written as Document
  return model.set({ _id, _key, _rev })
}

/** Each event goes to the model class's method of that name, then to the repository, then to the model. */
function withEvents<T>(
  repository: Repository,
  model: Model,
  phases: Phase[],
  data: unknown[],
  write: () => T,
): T {
  const emit = (event: string): void => {
    const hook: unknown = Reflect.get(repository.model, event)
    if (typeof hook === 'function') hook.call(model, model, ...data)
    repository.emit(event, model, ...data)
    model.emit(event, ...data)
  }
  for (const phase of phases) emit(`before${phase}`)
  const result = write()
  for (const phase of phases.toReversed()) emit(`after${phase}`)
  return result
}
