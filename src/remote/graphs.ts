import type { WriteResult } from '../backend/collection.js'
import type {
  GraphChangeOptions,
  GraphElementKind,
  GraphElements,
  GraphInfo,
  Graphs,
  GraphWriteOptions,
} from '../backend/graphs.js'
import { arangoError, errorText } from '../values/errors.js'
import { parseExactJson, stringifyJson } from '../values/json.js'
import { isDocumentKey } from '../values/names.js'
import { isObject, type ValueObject } from '../values/value.js'
import { writeResultOf, type Written } from './collection.js'
import { path, unlessMissing, type CallOptions, type Method } from './http/api.js'
import type { Link } from './link.js'

type ElementAnswer = Record<GraphElementKind, Written | undefined> & Pick<Written, 'new' | 'old'>

function elementsOf(link: Link, graph: string, kind: GraphElementKind, collection: string): GraphElements {
  const call = (method: Method, key: string | undefined, options?: CallOptions): ElementAnswer => {
    if (key !== undefined && !isDocumentKey(key)) throw arangoError('ARANGO_DOCUMENT_NOT_FOUND')
    const route =
      path`/_api/gharial/${graph}/${kind}/${collection}` + (key === undefined ? '' : path`/${key}`)
    return link.transact(method, route, { ...options, parse: parseExactJson })
  }
  const write = (
    method: Method,
    key: string | undefined,
    body: unknown,
    { rev, ...query }: GraphWriteOptions = {},
  ): WriteResult => {
    // A removal is answered without the document's revision, unless it returns the document.
    const returnOld = method === 'DELETE' || query.returnOld
    const answer = link.changingDocuments([collection], () =>
      call(method, key, { body, query: { ...query, returnOld }, headers: { 'if-match': rev } }),
    )
    const { _id, _key, _rev } = (answer[kind] ?? answer.old) as Written
    return writeResultOf({
      _id,
      _key,
      _rev,
      ...answer[kind],
      new: answer.new,
      old: query.returnOld ? answer.old : undefined,
    })
  }
  return {
    read: (key) => stringifyJson(call('GET', key)[kind]),
    insert: (document, options) => write('POST', undefined, document, options),
    update: (key, patch, options) => write('PATCH', key, patch, options),
    replace: (key, document, options) => write('PUT', key, document, options),
    remove: (key, options) => write('DELETE', key, undefined, options),
  }
}

export class RemoteGraphs implements Graphs {
  constructor(private readonly link: Link) {}

  list(): GraphInfo[] {
    return this.link.call<{ graphs: GraphInfo[] }>('GET', '/_api/gharial').graphs
  }

  find(name: string): GraphInfo | undefined {
    if (name === '') return undefined
    return unlessMissing(() => this.link.call<{ graph: GraphInfo }>('GET', path`/_api/gharial/${name}`).graph)
  }

  get(name: string): GraphInfo {
    const graph = this.find(name)
    if (!graph) throw arangoError('GRAPH_NOT_FOUND', errorText('GRAPH_NOT_FOUND', name))
    return graph
  }

  create(definition: ValueObject, options?: GraphChangeOptions): GraphInfo {
    return this.#change('POST', '', options, definition)
  }

  drop(name: string, options?: GraphChangeOptions): void {
    this.#change('DELETE', path`/${this.get(name).name}`, options)
  }

  addVertexCollection(name: string, collection: string, options?: GraphChangeOptions): GraphInfo {
    return this.#change('POST', path`/${name}/vertex`, options, { collection })
  }

  removeVertexCollection(
    name: string,
    collection: string,
    { dropCollections, ...options }: GraphChangeOptions = {},
  ): GraphInfo {
    return this.#change('DELETE', path`/${name}/vertex/${collection}`, {
      ...options,
      dropCollection: dropCollections,
    })
  }

  addEdgeDefinition(name: string, definition: unknown, options?: GraphChangeOptions): GraphInfo {
    return this.#change('POST', path`/${name}/edge`, options, definition ?? {})
  }

  replaceEdgeDefinition(name: string, definition: unknown, options?: GraphChangeOptions): GraphInfo {
    const collection = isObject(definition) ? definition.collection : undefined
    if (typeof collection !== 'string') throw arangoError('GRAPH_CREATE_MALFORMED_EDGE_DEFINITION')
    return this.#change('PUT', path`/${name}/edge/${collection}`, options, definition)
  }

  removeEdgeDefinition(name: string, collection: string, options?: GraphChangeOptions): GraphInfo {
    return this.#change('DELETE', path`/${name}/edge/${collection}`, options)
  }

  elements(name: string, kind: GraphElementKind, collection: string): GraphElements {
    return elementsOf(this.link, name, kind, collection)
  }

  #change(
    method: Method,
    suffix: string,
    options?: GraphChangeOptions & { dropCollection?: boolean },
    body?: unknown,
  ): GraphInfo {
    const { link } = this
    return link.changingCatalog(() =>
      link.call<{ graph: GraphInfo }>(method, `/_api/gharial${suffix}`, { query: { ...options }, body }),
    ).graph
  }
}
