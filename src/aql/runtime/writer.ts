import type { WriteOptions } from '../../backend/collection.js'
import { ArangoError, arangoError } from '../../values/errors.js'
import { getAttribute, isObject, typeName, type Value } from '../../values/value.js'
import type { Write, Written } from '../data-source.js'
import type { Run } from './run.js'

export interface WriteTarget {
  readonly collection: string
  readonly options: WriteOptions
  readonly ignoreErrors: boolean
}

/** `selector` names the document, and may be the document itself. Undefined means that an error was ignored. */
export function write(
  run: Run,
  target: WriteTarget,
  kind: Write['kind'],
  selector: Value,
  document: Value,
): Written | undefined {
  const request = requestFor(kind, selector, document, target.options)
  const outcome =
    request instanceof ArangoError
      ? request
      : run.source.open(target.collection).write(request, target.options)
  run.spend(16)
  if (!(outcome instanceof ArangoError)) {
    run.writesExecuted++
    return outcome
  }
  if (!target.ignoreErrors) throw outcome
  run.writesIgnored++
  return undefined
}

function requestFor(
  kind: Write['kind'],
  selector: Value,
  document: Value,
  { ignoreRevs }: WriteOptions,
): Write | ArangoError {
  if (kind === 'insert') return isObject(document) ? { kind, document } : wrongType('a document', document)
  const key = typeof selector === 'string' ? selector : getAttribute(selector, '_key')
  if (typeof key !== 'string') {
    return isObject(selector)
      ? arangoError('ARANGO_DOCUMENT_KEY_MISSING')
      : wrongType('a key or a document', selector)
  }
  const expected = ignoreRevs === false ? getAttribute(selector, '_rev') : null
  const rev = typeof expected === 'string' ? expected : undefined
  if (kind === 'remove') return { kind, key, rev }
  return isObject(document) ? { kind, key, rev, document } : wrongType('a document', document)
}

const wrongType = (expected: string, found: Value): ArangoError =>
  arangoError(
    'ARANGO_DOCUMENT_TYPE_INVALID',
    `AQL: invalid document type: expected ${expected}, not a value of type '${typeName(found)}'`,
  )

/** In an UPSERT, the revision to check is the one in the change, since the one found is always current. */
export const upsertSelector = (found: Value, change: Value): Value => ({
  _key: getAttribute(found, '_key'),
  _rev: getAttribute(change, '_rev'),
})
