import { arangoError } from '../../values/errors.js'
import { parseCollection } from './clauses.js'
import { parseOperations } from './operations.js'
import { MAX_NESTING, Reader, TOO_DEEP } from './reader.js'
import type { CollectionReference, Operation, Query } from './tree.js'
import { descendantsOf } from './walk.js'

/** Reads a query and resolves its variables. Collections, functions and bind values are left unchecked. */
export function parseQuery(text: string): Query {
  const reader = new Reader(text)
  if (reader.peek().kind === 'end') throw arangoError('QUERY_EMPTY')
  const declared = parseWith(reader)
  const operations = parseOperations(reader)
  if (reader.peek().kind !== 'end') throw reader.unexpected('the end of the query')
  checkDepth(reader, operations)
  return { text, with: declared, operations, variables: reader.scopes.all, parameters: reader.parameters }
}

function parseWith(reader: Reader): CollectionReference[] {
  if (!reader.accept('WITH')) return []
  const collections = [parseCollection(reader)]
  while (reader.accept(',') || reader.seesName() || reader.peek().kind === 'parameter') {
    collections.push(parseCollection(reader))
  }
  return collections
}

// A chain such as `1 + 2 + 3` is read by a loop, yet makes a deep tree.
function checkDepth(reader: Reader, operations: readonly Operation[]): void {
  for (const { node, depth } of descendantsOf(operations)) {
    if (depth > MAX_NESTING + 1) throw reader.error('QUERY_TOO_MUCH_NESTING', TOO_DEEP, node)
  }
}
