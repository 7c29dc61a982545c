import { toText } from '../../values/casts.js'
import { compareStrings } from '../../values/collation.js'
import { equalValues } from '../../values/compare.js'
import { getAttribute, isObject, setAttribute, type Value, type ValueObject } from '../../values/value.js'
import { defineFunctions, fn, type FunctionEntry, invalidArgument, type Param, Warning } from './define.js'
import {
  any,
  array,
  castToText,
  collection,
  flag,
  labelled,
  object,
  optional,
  readAll,
  rest,
} from './params.js'

const attributeNames = rest(labelled('name', any))
const withoutSystem = flag('removeSystemAttributes')

const documentId: Param<{ collection: string; key: string }> = {
  label: 'id',
  read(value) {
    const id = isObject(value) ? getAttribute(value, '_id') : value
    const [name = '', key, ...more] = typeof id === 'string' ? id.split('/') : []
    return key === undefined || more.length > 0
      ? invalidArgument('expected a document id')
      : { collection: name, key }
  },
}

const namesOf = (document: ValueObject, removeSystem = false): string[] =>
  removeSystem ? Object.keys(document).filter((name) => !name.startsWith('_')) : Object.keys(document)

function select(document: ValueObject, isKept: (name: string) => boolean, recursive: boolean): ValueObject {
  const result: ValueObject = {}
  for (const name of Object.keys(document)) {
    if (!isKept(name)) continue
    const value = document[name] ?? null
    setAttribute(result, name, recursive && isObject(value) ? select(value, isKept, true) : value)
  }
  return result
}

const selecting = (mode: 'keep' | 'unset', recursive = false): FunctionEntry =>
  fn([object, attributeNames], (document, names) => {
    const named = new Set<Value>(names.flat().map((name) => (typeof name === 'number' ? String(name) : name)))
    return select(document, (name) => named.has(name) === (mode === 'keep'), recursive)
  })

function merge(documents: ValueObject[], recursive: boolean): ValueObject {
  const result: ValueObject = {}
  for (const document of documents) {
    for (const name of Object.keys(document)) {
      const value = document[name] ?? null
      const earlier = recursive ? getAttribute(result, name) : null
      setAttribute(result, name, isObject(earlier) && isObject(value) ? merge([earlier, value], true) : value)
    }
  }
  return result
}

const merging = (recursive: boolean): FunctionEntry =>
  fn([rest(labelled('object', any))], (args) => {
    const documents = readAll(object, args.length === 1 && Array.isArray(args[0]) ? args[0] : args)
    return documents instanceof Warning ? documents : merge(documents, recursive)
  })

function matches(document: Value, example: Value, returnIndex = false): Value | Warning {
  if (!isObject(document)) return false
  const examples = Array.isArray(example) ? example : [example]
  const index = examples.findIndex(
    (candidate) =>
      isObject(candidate) &&
      Object.entries(candidate).every(([name, value]) => equalValues(getAttribute(document, name), value)),
  )
  const result = returnIndex ? index : index >= 0
  const areValid = examples.length > 0 && examples.slice(0, index < 0 ? undefined : index).every(isObject)
  return areValid ? result : invalidArgument('the examples must be objects', result)
}

function valueAt(document: ValueObject, path: Value[]): Value | Warning {
  let found: Value = document
  for (const step of path) {
    if (typeof step === 'string') found = getAttribute(found, step)
    else if (typeof step === 'number') found = Array.isArray(found) ? (found.at(step) ?? null) : null
    else return invalidArgument('a path holds strings and numbers')
  }
  return path.length === 0 ? null : found
}

function zip(names: Value[], values: Value[]): Value | Warning {
  if (names.length !== values.length) return invalidArgument('the arrays differ in length')
  const result: ValueObject = {}
  for (const [index, key] of names.entries()) {
    const name = toText(key)
    if (!Object.hasOwn(result, name)) setAttribute(result, name, values[index] ?? null)
  }
  return result
}

export const documentFunctions = defineFunctions({
  ATTRIBUTES: fn(
    [object, withoutSystem, flag('sort')],
    (document, removeSystem, sort) => namesOf(document, removeSystem).sort(sort ? compareStrings : undefined),
    { aliases: ['KEYS'] },
  ),
  ENTRIES: fn([object], (document) => Object.entries(document)),
  HAS: fn(
    [labelled('object', any), labelled('name', castToText)],
    (document, name) => isObject(document) && Object.hasOwn(document, name),
  ),
  IS_SAME_COLLECTION: fn([{ ...collection, read: toText }, documentId], (name, id) => name === id.collection),
  KEEP: selecting('keep'),
  KEEP_RECURSIVE: selecting('keep', true),
  MATCHES: fn([labelled('object', any), labelled('examples', any), flag('returnIndex')], matches),
  MERGE: merging(false),
  MERGE_RECURSIVE: merging(true),
  PARSE_COLLECTION: fn([documentId], (id) => id.collection),
  PARSE_IDENTIFIER: fn([documentId], (id) => id),
  PARSE_KEY: fn([documentId], (id) => id.key),
  TRANSLATE: fn(
    [any, labelled('lookup', object), optional(labelled('fallback', any))],
    (value, lookup, fallback = value) => {
      const name = toText(value)
      return Object.hasOwn(lookup, name) ? getAttribute(lookup, name) : fallback
    },
  ),
  UNSET: selecting('unset'),
  UNSET_RECURSIVE: selecting('unset', true),
  VALUE: fn([object, labelled('path', array)], valueAt),
  VALUES: fn([object, withoutSystem], (document, removeSystem) =>
    namesOf(document, removeSystem).map((name) => document[name] ?? null),
  ),
  ZIP: fn([labelled('names', array), labelled('values', array)], zip),
})
