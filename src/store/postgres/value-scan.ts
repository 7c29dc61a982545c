import { typeName, type Value } from '../../values/value.js'
import type { ScanHints, ValueFilter } from '../store.js'
import { composed, type Bind, type Statement } from './protocol.js'

const MAX_PROJECTED = 20
const MAX_FILTERS = 8
/** In AQL's order, by the names of `jsonb_typeof`. */
const TYPES = ['null', 'boolean', 'number', 'string', 'array', 'object']

const isPlainText = (text: string): boolean => !/[\0\p{Surrogate}]/u.test(text)

/** Whether jsonb tells this value from all others just as AQL does. Beyond 2^53, AQL rounds and jsonb does not. */
function isComparable(value: Value): boolean {
  if (typeof value === 'number') return Math.abs(value) < 2 ** 53
  return typeof value === 'string' ? isPlainText(value) : value === null || typeof value === 'boolean'
}

/** SQL that holds for every document that passes the filter, and for as few others as it can. */
function conditionOf({ path, operator, value }: ValueFilter, bind: Bind): string | undefined {
  const candidates = operator === 'IN' ? value : [value]
  if (!Array.isArray(candidates) || !candidates.every(isComparable) || !path.every(isPlainText))
    return undefined
  const attribute = `coalesce(${['doc', ...path.map((name) => `${bind(name)}::text`)].join(' -> ')}, 'null')`
  if (operator === 'IN' || operator === '==' || operator === '!=') {
    const list = bind(candidates.map((candidate) => JSON.stringify(candidate)))
    return `${attribute} ${operator === '!=' ? '<> ALL' : '= ANY'} (${list}::jsonb[])`
  }
  const rank = TYPES.indexOf(typeName(value).replace('bool', 'boolean'))
  const beyond = operator.startsWith('<') ? TYPES.slice(0, rank) : TYPES.slice(rank + 1)
  // Strings are ordered by a collation that PostgreSQL does not have.
  const withinType =
    typeof value === 'string' ? 'true' : `${attribute} ${operator} ${bind(JSON.stringify(value))}::jsonb`
  return `CASE jsonb_typeof(${attribute}) WHEN '${TYPES[rank]}' THEN ${withinType}
    ELSE jsonb_typeof(${attribute}) = ANY ('{${beyond.map((type) => `"${type}"`).join()}}') END`
}

/** jsonb reorders attributes, so an array or object is taken from the text. */
function projectionOf(attributes: readonly string[] | undefined, bind: Bind): string {
  if (!attributes || attributes.length > MAX_PROJECTED || !attributes.every(isPlainText)) return 'json'
  const pairs = attributes.map((attribute) => {
    const name = `${bind(attribute)}::text`
    return `${name}, CASE WHEN jsonb_typeof(doc -> ${name}) IN ('array', 'object')
      THEN json::json -> ${name} ELSE (doc -> ${name})::json END`
  })
  return `CASE WHEN doc IS NULL THEN json ELSE json_build_object(${pairs.join(', ')})::text END`
}

/** Selects one row: a page of documents as a JSON array, and the position of the last. */
export function valueScan(table: string, after: number, limit: number, hints: ScanHints): Statement {
  return composed([after, limit], (bind) => {
    const conditions = (hints.filters ?? [])
      .slice(0, MAX_FILTERS)
      .flatMap((filter) => conditionOf(filter, bind) ?? [])
    const filter = conditions.length > 0 ? `AND (doc IS NULL OR ${conditions.join(' AND ')})` : ''
    return `SELECT '[' || string_agg(json, ',' ORDER BY position) || ']', max(position) FROM (
    SELECT position, ${projectionOf(hints.attributes, bind)} AS json FROM ${table}
    WHERE position > $1 ${filter} ORDER BY position LIMIT $2
  ) page`
  })
}
