import type { Catalog, CollectionShape, IndexShape, UserFunction } from '../../aql/data-source.js'
import type { IndexInfo } from '../../backend/collection.js'
import type { GraphInfo } from '../../backend/graphs.js'
import type { CollectionModel } from '../catalog/collection-model.js'
import type { Schema } from '../catalog/schema.js'
import type { EngineDatabase } from '../database.js'
import { kindOf } from '../indexes/definition.js'
import { describeIndex, visibleIndexes, type VisibleIndex } from '../indexes/describe.js'
import type { Session } from '../session.js'

const ESTIMATE_LIFE_MS = 10_000

const shapes = new WeakMap<CollectionModel, CollectionShape>()

export class EngineCatalog implements Catalog {
  constructor(
    protected readonly database: EngineDatabase,
    /** Undefined follows the session. */
    private readonly schema?: Schema,
  ) {}

  collection(name: string): CollectionShape | undefined {
    const { session } = this.database
    const model = (this.schema ?? session.transaction?.schema ?? session.schemaWith(name)).find(name)
    if (!model) return undefined
    let shape = shapes.get(model)
    if (!shape) shapes.set(model, (shape = shapeOf(session, model)))
    return shape
  }

  collectionNames(): { id: string; name: string }[] {
    return (this.schema ?? this.database.session.schema).collections
      .filter(({ name }) => this.database.rights.canRead(name))
      .map(({ id, name }) => ({ id: String(id), name }))
  }

  graph(name: string): GraphInfo | undefined {
    return this.database.graphs.find(name)
  }

  userFunction(name: string): UserFunction | undefined {
    return this.database.functions.find(name)
  }
}

function shapeOf(session: Session, model: CollectionModel): CollectionShape {
  const estimatedCount = (): number => session.reader.state(model.id).count

  /** An estimate is taken again when the number of documents has changed by a tenth, or it is old. */
  function describer(index: VisibleIndex): () => IndexInfo {
    let known: { info: IndexInfo; count: number; until: number } | undefined
    return () => {
      if (index.info.unique) return describeIndex(session.store, index)
      const count = estimatedCount()
      if (!known || Math.abs(count - known.count) > known.count / 10 || Date.now() > known.until) {
        known = { info: describeIndex(session.store, index), count, until: Date.now() + ESTIMATE_LIFE_MS }
      }
      return known.info
    }
  }

  function indexShape(index: VisibleIndex, kind: IndexShape['kind'], handle: number): IndexShape {
    const describe = describer(index)
    const { fields, unique, sparse } = index.info
    return {
      handle: String(handle),
      kind,
      fields,
      unique: unique === true,
      sparse: sparse === true,
      settings: index.info,
      get info() {
        return describe()
      },
    }
  }

  const indexes = visibleIndexes(model).flatMap((index) => {
    const { number, info, parts } = index
    if (info.type === 'primary') return indexShape(index, 'primary', number)
    if (info.type !== 'edge') return indexShape(index, kindOf(info.type).shape, number)
    return parts.map((half) =>
      indexShape({ number, parts: [half], info: { ...info, fields: half.settings.fields } }, 'edge', half.id),
    )
  })
  return { name: model.name, isEdge: model.isEdge, indexes, estimatedCount }
}
