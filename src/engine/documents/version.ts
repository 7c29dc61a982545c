import { mayHoldLongInteger, parseExactJson } from '../../values/json.js'
import type { Document } from '../../values/value.js'

/** One version of a document. Its long integers are bigints, so that a write keeps their digits. */
export interface Version {
  readonly document: Document
  readonly json: string
}

export interface StoredVersion extends Version {
  readonly position: number
}

export const parseStored = (json: string): Document =>
  (mayHoldLongInteger(json) ? parseExactJson(json) : JSON.parse(json)) as Document

export const storedVersion = ([position, json]: readonly [number, string]): StoredVersion => ({
  position,
  json,
  document: parseStored(json),
})

/** The document as AQL knows it, where every number is a double. */
export const roundedDocument = ({ document, json }: Version): Document =>
  mayHoldLongInteger(json) ? (JSON.parse(json) as Document) : document

export const keyOfStored = (json: string): string => (JSON.parse(json) as Document)._key
