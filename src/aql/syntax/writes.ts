import { parseCollection, parseOptions } from './clauses.js'
import { parseExpression } from './expressions.js'
import type { Token } from './lexer.js'
import { parseObject } from './operands.js'
import type { Reader } from './reader.js'
import type { Expression, Span, Upsert, Write } from './tree.js'

export function parseWrite(reader: Reader, first: Token): Write {
  const kind = first.text.toLowerCase() as Write['kind']
  const leading = parseExpression(reader, true)
  let key: Expression | undefined
  let document: Expression | undefined
  if (kind === 'remove') {
    key = leading
  } else if (kind !== 'insert' && reader.accept('WITH')) {
    key = leading
    document = parseExpression(reader, true)
  } else {
    document = leading
  }
  const target = parseTarget(reader)
  const mayOverwrite = target.options?.entries.some(
    ({ name }) => name === 'overwrite' || name === 'overwriteMode',
  )
  return {
    kind,
    key,
    document,
    ...target,
    old: kind !== 'insert' || mayOverwrite ? reader.scopes.declareImplicit('OLD') : undefined,
    new: kind === 'remove' ? undefined : reader.scopes.declareImplicit('NEW'),
    ...reader.spanFrom(first),
  }
}

export function parseUpsert(reader: Reader, first: Span): Upsert {
  const lookup = parseLookup(reader)
  const old = reader.scopes.declareImplicit('OLD')
  reader.expect('INSERT')
  const insert = parseExpression(reader)
  if (!reader.sees('UPDATE') && !reader.sees('REPLACE')) throw reader.unexpected('UPDATE or REPLACE')
  const action = reader.next().text === 'UPDATE' ? 'update' : 'replace'
  const change = parseExpression(reader, true)
  return {
    kind: 'upsert',
    ...lookup,
    insert,
    action,
    change,
    ...parseTarget(reader),
    old,
    new: reader.scopes.declareImplicit('NEW'),
    ...reader.spanFrom(first),
  }
}

function parseLookup(reader: Reader): Pick<Upsert, 'candidate' | 'search'> {
  if (reader.accept('FILTER')) {
    return reader.scopes.within('inline', () => ({
      candidate: reader.scopes.declareImplicit('CURRENT'),
      search: parseExpression(reader),
    }))
  }
  return {
    candidate: undefined,
    search: reader.peek().kind === 'parameter' ? reader.parameter() : parseObject(reader),
  }
}

function parseTarget(reader: Reader): Pick<Write, 'collection' | 'options'> {
  if (!reader.accept('IN') && !reader.accept('INTO')) throw reader.unexpected('IN or INTO')
  return { collection: parseCollection(reader), options: parseOptions(reader) }
}
