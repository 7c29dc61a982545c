import assert from 'node:assert/strict'
import { resultOf } from '#dist/backend/write-outcome.js'

/** For `assert.throws`. */
export const error = (errorNum, message) => ({ errorNum, ...(message && { message }) })

/** Each outcome's error number, or 0. */
export const numbers = (outcomes) => outcomes.map(({ errorNum = 0 }) => errorNum)

export const insert = (collection, document, options) => resultOf(collection.insert([document], options))

export const update = (collection, patch, options) => resultOf(collection.update([patch], options))

/** A stored document without `_key`, `_id` and `_rev`. */
export function contentOf(collection, key) {
  const [json] = collection.read([key])
  if (json === undefined) return undefined
  const { _key, _id, _rev, ...content } = JSON.parse(json)
  return content
}

export const keysOf = (collection) => Array.from(collection.scan(), (json) => JSON.parse(json)._key)

let lastCollection = 0

export const newCollection = (db, properties) => db.createCollection(`c${++lastCollection}`, properties)

export const assertSound = (db) => assert.deepEqual(db.verify().problems, [])
