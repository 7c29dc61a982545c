import {
  EDGE_COLLECTION,
  OVERWRITE_MODES,
  type Collection,
  type WriteOptions,
  type WriteOutcome,
  type WriteResult,
} from '../../backend/collection.js'
import { ArangoError, arangoError } from '../../values/errors.js'
import { toValue } from '../../values/json.js'
import { isObject, type Document } from '../../values/value.js'
import {
  badParameter,
  expectArray,
  optionalFlag,
  optionalText,
  optionsOf,
  type Options,
} from '../arguments.js'
import { attempt, batchFailure, runAccepted, type BatchFailure } from './batches.js'
import { parseDocument, type DocumentHeader } from './document-reads.js'
import { parseSelectorIn, vertexIdOf } from './selectors.js'

interface Written extends DocumentHeader {
  _oldRev?: string
  new?: Document
  old?: Document
}

/** A silent write gives `true`. A silent batch in which entries failed gives their failures. */
export type WriteAnswer = Written | true | (Written | BatchFailure)[]

/** Options may also be given as a row of flags, in this order. */
const POSITIONAL_OPTIONS = {
  insert: ['waitForSync'],
  update: ['overwrite', 'keepNull', 'waitForSync'],
  replace: ['overwrite', 'waitForSync'],
  remove: ['overwrite', 'waitForSync'],
} as const

function readOptions(operation: keyof typeof POSITIONAL_OPTIONS, args: readonly unknown[]): Options {
  if (args.length === 0 || isObject(args[0])) return optionsOf(args[0])
  return Object.fromEntries(POSITIONAL_OPTIONS[operation].map((name, index) => [name, args[index]]))
}

const writeOptionsOf = (options: Options): WriteOptions => ({
  waitForSync: optionalFlag(options.waitForSync),
  returnNew: optionalFlag(options.returnNew),
  returnOld: optionalFlag(options.returnOld),
  keepNull: optionalFlag(options.keepNull),
  mergeObjects: optionalFlag(options.mergeObjects),
  ignoreRevs: Boolean(options.overwrite ?? options.ignoreRevs),
  versionAttribute: optionalText(options.versionAttribute),
  skipDocumentValidation: optionalFlag(options.skipDocumentValidation),
  isRestore: optionalFlag(options.isRestore),
  overwriteMode:
    OVERWRITE_MODES.find((mode) => mode === options.overwriteMode) ??
    (options.overwrite ? 'replace' : undefined),
})

function toWritten({ _id, _key, _rev, _oldRev, newJson, oldJson }: WriteResult): Written {
  const written: Written = { _id, _key, _rev }
  if (_oldRev !== undefined) written._oldRev = _oldRev
  if (oldJson !== undefined) written.old = parseDocument(oldJson)
  if (newJson !== undefined) written.new = parseDocument(newJson)
  return written
}

function answerOne(outcomes: WriteOutcome[], options: Options): WriteAnswer {
  const outcome = outcomes[0] as WriteOutcome
  if (outcome instanceof ArangoError) throw outcome
  return options.silent ? true : toWritten(outcome)
}

function answerMany(outcomes: WriteOutcome[], options: Options): WriteAnswer {
  if (options.silent) {
    const failures = outcomes.filter((outcome) => outcome instanceof ArangoError)
    return failures.length === 0 || failures.map(batchFailure)
  }
  return outcomes.map((outcome) =>
    outcome instanceof ArangoError ? batchFailure(outcome) : toWritten(outcome),
  )
}

function attributesOf(data: unknown): Record<string, unknown> {
  const plain: unknown = isObject(data) && typeof data.toJSON === 'function' ? toValue(data) : data
  if (!isObject(plain)) throw arangoError('ARANGO_DOCUMENT_TYPE_INVALID')
  return plain
}

/** `args` is `data, options`, or for an edge also `from, to, data, options`. */
export function insertDocuments(collection: Collection, args: readonly unknown[]): WriteAnswer {
  if (args.length >= 3 && isObject(args[2]) && collection.info().type === EDGE_COLLECTION) {
    const [from, to, data, options] = args
    const edge = { ...attributesOf(data), _from: vertexIdOf(from), _to: vertexIdOf(to) }
    return insertDocuments(collection, [edge, options])
  }
  const [data] = args
  const options = readOptions('insert', args.slice(1))
  return Array.isArray(data)
    ? answerMany(collection.insert(data, writeOptionsOf(options)), options)
    : answerOne(collection.insert([data], writeOptionsOf(options)), options)
}

/** The selector alone says which document and revision is meant, whatever `data` holds. */
function addressed(collectionName: string, selector: unknown, data: unknown): object {
  const { key, rev } = parseSelectorIn(collectionName, selector)
  return { ...attributesOf(data), _key: key, _id: undefined, _rev: rev }
}

export function changeDocuments(
  collection: Collection,
  operation: 'update' | 'replace',
  selector: unknown,
  data: unknown,
  args: readonly unknown[],
): WriteAnswer {
  const { name } = collection.info()
  const options = readOptions(operation, args)
  const write = (documents: object[]): WriteOutcome[] =>
    collection[operation](documents, writeOptionsOf(options))
  if (!Array.isArray(selector)) return answerOne(write([addressed(name, selector, data)]), options)
  if (!Array.isArray(data) || data.length !== selector.length) {
    throw badParameter(`to ${operation} several documents, give two arrays of the same length`)
  }
  const entries = selector.map((each, index) => attempt(() => addressed(name, each, data[index])))
  return answerMany(runAccepted(entries, write), options)
}

export function removeDocuments(
  collection: Collection,
  selector: unknown,
  args: readonly unknown[],
): WriteAnswer {
  const { name } = collection.info()
  const options = readOptions('remove', args)
  const write = (selectors: object[]): WriteOutcome[] => collection.remove(selectors, writeOptionsOf(options))
  if (!Array.isArray(selector)) return answerOne(write([addressed(name, selector, {})]), options)
  const entries = selector.map((each) => attempt(() => addressed(name, each, {})))
  return answerMany(runAccepted(entries, write), options)
}

export interface RemovedByKeys {
  removed: number
  ignored: number
  old?: Written[]
}

/** With `silent: false`, or `returnOld`, the answer also lists what was removed. */
export function removeByKeys(collection: Collection, keys: unknown, options: Options): RemovedByKeys {
  const outcomes = collection.remove(expectArray(keys, 'keys'), {
    ...writeOptionsOf(options),
    ignoreRevs: true,
  })
  const removed = outcomes.filter((outcome): outcome is WriteResult => !(outcome instanceof ArangoError))
  const counts = { removed: removed.length, ignored: outcomes.length - removed.length }
  if (options.silent ?? !options.returnOld) return counts
  return { ...counts, old: removed.map(toWritten).map((written) => written.old ?? written) }
}
