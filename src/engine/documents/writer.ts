import type { WriteOptions } from '../../backend/collection.js'
import { revisionConflict } from '../../backend/refusals.js'
import { ArangoError, arangoError, isError } from '../../values/errors.js'
import { stringifyJson } from '../../values/json.js'
import { mergeObjects } from '../../values/merge.js'
import { isCollectionName, isDocumentKey, splitDocumentId } from '../../values/names.js'
import { decodeRevision } from '../../values/revision.js'
import { getAttribute, isObject, type Document, type Value, type ValueObject } from '../../values/value.js'
import type { CollectionModel } from '../catalog/collection-model.js'
import type { WriteKind } from '../catalog/records.js'
import { uniqueViolation } from '../indexes/stored-index.js'
import type { Transaction } from '../transactions/transaction.js'
import { applyTransition } from './apply.js'
import { computeValues } from './computed-values.js'
import { followKey, generateKey } from './keys.js'
import { assertValid } from './validation.js'
import { storedVersion, type StoredVersion, type Version } from './version.js'

const PRIMARY = { name: 'primary', settings: { type: 'primary', fields: ['_key'] } }

export interface Effect {
  /** What the result names: the document as it is now, or as it was when it was removed. */
  readonly subject: Document
  readonly before?: Version | undefined
  readonly after?: Version | undefined
}

/** Gives the refusal of one document as a value. A fault of the store or the transaction is thrown. */
export function asRefusal(error: unknown): ArangoError {
  const isAboutDocument =
    error instanceof ArangoError &&
    error.code < 500 &&
    !isError(error, 'LOCK_TIMEOUT') &&
    !isError(error, 'ARANGO_DATA_SOURCE_NOT_FOUND')
  if (isAboutDocument) return error
  throw error
}

export function asDocument(value: Value): ValueObject {
  if (isObject(value)) return value
  throw arangoError('ARANGO_DOCUMENT_TYPE_INVALID', 'invalid document type: a document must be an object')
}

/**
 * The rules of the document API, for one collection in one transaction. A write that is refused leaves
 * nothing behind. `rev` is the revision that the stored document must have.
 */
export class DocumentWriter {
  constructor(
    private readonly transaction: Transaction,
    private readonly collection: CollectionModel,
    private readonly options: WriteOptions,
  ) {
    if (options.waitForSync) transaction.waitForSync = true
  }

  insert(given: ValueObject): Effect {
    const { _key: key } = given
    if (key === undefined) return this.#store('insert', this.#newKey(), given)
    if (!isDocumentKey(key)) {
      throw arangoError(
        'ARANGO_DOCUMENT_KEY_BAD',
        `illegal document key: ${stringifyJson(key).slice(0, 300)}`,
      )
    }
    const { overwriteMode = 'conflict', isRestore } = this.options
    const isNew =
      overwriteMode === 'conflict' && this.transaction.store.presumeNewKey?.(this.collection.id, key)
    const before = isNew ? undefined : this.#find(key)
    if (before && overwriteMode === 'ignore') return { subject: before.document }
    if (before && (overwriteMode === 'update' || overwriteMode === 'replace')) {
      return this.#overwrite(overwriteMode, before, given)
    }
    if (!this.collection.properties.keyOptions.allowUserKeys && !isRestore) {
      throw arangoError('ARANGO_DOCUMENT_KEY_UNEXPECTED')
    }
    if (before) throw uniqueViolation(PRIMARY, key)
    const effect = this.#store('insert', key, given)
    followKey(this.collection, this.transaction.store, key)
    return effect
  }

  modify(kind: 'update' | 'replace', key: string, rev: string | undefined, given: ValueObject): Effect {
    return this.#overwrite(kind, this.#get(key, rev), given)
  }

  remove(key: string, rev: string | undefined): Effect {
    const before = this.#get(key, rev)
    this.transaction.assertUnraced?.(this.collection, key)
    applyTransition(this.transaction, this.collection, { key, before, after: undefined })
    return { subject: before.document, before }
  }

  #newKey(): string {
    return generateKey(this.collection, this.transaction.store, this.transaction.clock)
  }

  #find(key: string): StoredVersion | undefined {
    const [row] = this.transaction.store.get(this.collection.id, [key])
    return row && storedVersion(row)
  }

  #get(key: string, rev: string | undefined): StoredVersion {
    const version = this.#find(key)
    if (!version) throw arangoError('ARANGO_DOCUMENT_NOT_FOUND')
    if (rev === undefined || rev === version.document._rev) return version
    throw revisionConflict(version.document)
  }

  #overwrite(kind: 'update' | 'replace', before: StoredVersion, given: ValueObject): Effect {
    const { document } = before
    if (isOutdated(given, document, this.options.versionAttribute)) {
      return { subject: document, before, after: before }
    }
    if (kind === 'replace') return this.#store(kind, document._key, given, before)
    return this.#store(
      kind,
      document._key,
      mergeObjects(document, given, this.options),
      before,
      given._rev ?? null,
    )
  }

  #store(
    kind: WriteKind,
    key: string,
    content: ValueObject,
    before?: StoredVersion,
    rev = content._rev,
  ): Effect {
    const { transaction, collection, options } = this
    const { schema, computedValues } = collection.properties
    const _id = `${collection.name}/${key}`
    const keepsRevision = options.isRestore && typeof rev === 'string' && decodeRevision(rev)
    const _rev = keepsRevision ? rev : transaction.clock.revision()
    // The system attributes come first, and whatever the content says about them is then overwritten.
    const document: Document = collection.isEdge
      ? { _key: key, _id, _from: vertexId(content, '_from'), _to: vertexId(content, '_to'), _rev, ...content }
      : { _key: key, _id, _rev, ...content }
    document._key = key
    document._id = _id
    document._rev = _rev

    if (computedValues && !options.isRestore) computeValues(computedValues, kind, document)
    if (schema && !options.isRestore && !options.skipDocumentValidation) {
      assertValid(schema, document, before?.document)
    }
    const after = { document, json: stringifyJson(document) }
    if (before || content._key !== undefined) transaction.assertUnraced?.(collection, key)
    applyTransition(transaction, collection, { key, before, after })
    return { subject: document, before, after }
  }
}

function vertexId(edge: ValueObject, side: '_from' | '_to'): string {
  const id = edge[side]
  if (typeof id === 'string') {
    const parts = splitDocumentId(id)
    if (parts && isDocumentKey(parts.key) && isCollectionName(parts.collection, true)) return id
  }
  throw arangoError(
    'ARANGO_INVALID_EDGE_ATTRIBUTE',
    `edge attribute missing or invalid: ${side} must have the form collection/key`,
  )
}

/** Under external versioning, whether the stored document is at least as new as the given one. */
function isOutdated(given: ValueObject, stored: ValueObject, attribute: string | undefined): boolean {
  if (!attribute) return false
  const [offered, current] = [given, stored].map((document): bigint | undefined => {
    const version: unknown = getAttribute(document, attribute)
    if (typeof version === 'number' && version >= 0) return BigInt(Math.floor(version))
    return typeof version === 'bigint' && version >= 0 ? version : undefined
  })
  return offered !== undefined && current !== undefined && offered <= current
}
