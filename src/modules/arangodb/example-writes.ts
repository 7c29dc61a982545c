import { isObject } from '../../values/value.js'
import { expectObject, type Options } from '../arguments.js'
import { aql, type AqlQuery } from './aql.js'
import type { CollectionHandle } from './collection-handle.js'
import { runQuery } from './query-request.js'
import { exampleOf, selectByExample } from './selections.js'
import { expectCount, requestOn } from './simple-query.js'

function readOptions(args: readonly unknown[], names: readonly string[]): Options {
  return isObject(args[0]) ? args[0] : Object.fromEntries(names.map((name, index) => [name, args[index]]))
}

/** Returns how many documents were written. */
function writeByExample(
  collection: CollectionHandle,
  example: unknown,
  write: AqlQuery,
  options: Options,
): number {
  const selection = selectByExample(exampleOf([example]))
  const limit = options.limit ? aql`LIMIT ${expectCount(options.limit, 'limit')}` : undefined
  const flags = aql.literal(
    JSON.stringify({
      waitForSync: Boolean(options.waitForSync),
      keepNull: Boolean(options.keepNull ?? true),
      mergeObjects: Boolean(options.mergeObjects ?? true),
    }),
  )
  const query = aql`${selection} ${limit} ${write} IN @@collection OPTIONS ${flags} COLLECT WITH COUNT INTO total RETURN total`
  return runQuery(collection.database(), requestOn(collection, query)).next() as number
}

function newValueOf(value: unknown): object {
  const { _key, _id, _rev, ...attributes } = expectObject(value, 'the new value')
  return attributes
}

export function removeByExample(
  collection: CollectionHandle,
  example: unknown,
  args: readonly unknown[],
): number {
  return writeByExample(collection, example, aql`REMOVE doc`, readOptions(args, ['waitForSync', 'limit']))
}

export function replaceByExample(
  collection: CollectionHandle,
  example: unknown,
  value: unknown,
  args: readonly unknown[],
): number {
  const options = readOptions(args, ['waitForSync', 'limit'])
  return writeByExample(collection, example, aql`REPLACE doc WITH ${newValueOf(value)}`, options)
}

export function updateByExample(
  collection: CollectionHandle,
  example: unknown,
  value: unknown,
  args: readonly unknown[],
): number {
  const options = readOptions(args, ['keepNull', 'waitForSync', 'limit'])
  return writeByExample(collection, example, aql`UPDATE doc WITH ${newValueOf(value)}`, options)
}
