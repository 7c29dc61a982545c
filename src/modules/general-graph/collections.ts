import type { Collection } from '../../backend/collection.js'
import { assertEdgeAllowed, type GraphElementKind } from '../../backend/graphs.js'
import { arangoError } from '../../values/errors.js'
import { isObject } from '../../values/value.js'
import { HANDLE } from '../arangodb/collection-base.js'
import { ArangoCollection } from '../arangodb/collection.js'
import type { WriteAnswer } from '../arangodb/document-writes.js'
import { parseSelectorIn, vertexIdOf } from '../arangodb/selectors.js'
import { optionalFlag, optionsOf } from '../arguments.js'
import { currentScope } from '../scope.js'

/** Services take these off the collection, as in `const { save } = graph.people`. */
const DETACHABLE_METHODS = ['document', 'exists', 'insert', 'remove', 'replace', 'save', 'update'] as const

/** A collection as a property of its graph. A new edge must fit its definition, and a removal leaves no edge dangling. */
export class GraphCollection extends ArangoCollection {
  constructor(
    collection: Collection,
    private readonly graphName: string,
    private readonly kind: GraphElementKind,
  ) {
    super(currentScope, collection)
    for (const name of DETACHABLE_METHODS) {
      Object.defineProperty(this, name, { value: this[name].bind(this), writable: true, configurable: true })
    }
  }

  override insert(...args: unknown[]): WriteAnswer {
    if (this.kind === 'vertex') return super.insert(...args)
    const [first, second, data, options] = args
    if (args.length > 2 || typeof first === 'string') {
      return this.insert({ ...optionsOf(data), _from: vertexIdOf(first), _to: vertexIdOf(second) }, options)
    }
    for (const edge of [first].flat()) this.#check(edge)
    return super.insert(first, second)
  }

  override save(...args: unknown[]): WriteAnswer {
    return this.insert(...args)
  }

  override remove(selector: unknown, options?: unknown): true {
    const { graphs } = this[HANDLE].database()
    const name = this.name()
    const elements = graphs.elements(this.graphName, this.kind, name)
    const { waitForSync, overwrite } = optionsOf(options)
    for (const one of [selector].flat()) {
      const { key, rev } = parseSelectorIn(name, one)
      elements.remove(key, { rev: overwrite ? undefined : rev, waitForSync: optionalFlag(waitForSync) })
    }
    return true
  }

  #check(edge: unknown): void {
    if (!isObject(edge)) throw arangoError('ARANGO_DOCUMENT_TYPE_INVALID')
    const { _from, _to } = edge
    if (typeof _from !== 'string' || typeof _to !== 'string')
      throw arangoError('ARANGO_INVALID_EDGE_ATTRIBUTE')
    const { edgeDefinitions } = this[HANDLE].database().graphs.get(this.graphName)
    const definition = edgeDefinitions.find(({ collection }) => collection === this.name())
    if (definition) assertEdgeAllowed(definition, _from, _to)
  }
}
