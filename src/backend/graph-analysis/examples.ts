import { equalValues } from '../../values/compare.js'
import { splitDocumentId } from '../../values/names.js'
import { getAttribute, getPath, isObject, type Document, type Value } from '../../values/value.js'
import { listOf, restrict, type GraphView } from './view.js'

function fits(document: Value, example: Value): boolean {
  if (typeof example === 'string')
    return getAttribute(document, example.includes('/') ? '_id' : '_key') === example
  return (
    isObject(example) &&
    Object.entries(example).every(([path, value]) => equalValues(getPath(document, path.split('.')), value))
  )
}

/** An example is an id, a key, an object of attributes, or a list of which one must fit. None fits all. */
export function matcher(examples: Value | undefined): (document: Value) => boolean {
  const alternatives = listOf(examples)
  return (document) => alternatives.length === 0 || alternatives.some((example) => fits(document, example))
}

export const isIn = (collections: readonly Value[], id: string): boolean =>
  collections.includes(splitDocumentId(id)?.collection ?? '')

/** The documents that fit. Examples that name their documents cause no scan. */
export function select(
  view: GraphView,
  collections: readonly string[],
  examples: Value | undefined,
): Document[] {
  const matches = matcher(examples)
  const ids = listOf(examples).map((example) => (isObject(example) ? example._id : example))
  if (ids.length > 0 && ids.every((id): id is string => typeof id === 'string' && id.includes('/'))) {
    return [...new Set(ids)]
      .filter((id) => isIn(collections, id))
      .flatMap((id) => view.find(id) ?? [])
      .filter(matches)
  }
  const selected: Document[] = []
  for (const name of collections) {
    for (const document of view.documents(name)) {
      view.checkpoint(selected.length)
      if (matches(document)) selected.push(document)
    }
  }
  return selected
}

export const selectVertices = (
  view: GraphView,
  examples: Value | undefined,
  restriction?: Value,
): Document[] => select(view, restrict(view.vertexCollections, restriction), examples)

export const selectIds = (view: GraphView, examples: Value | undefined, restriction?: Value): string[] =>
  selectVertices(view, examples, restriction).map(({ _id }) => _id)
