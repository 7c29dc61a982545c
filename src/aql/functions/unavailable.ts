import { notImplemented } from '../../values/errors.js'
import { type AqlFunction, defineFunctions, fn } from './define.js'
import { any, rest } from './params.js'

function needing(feature: string, names: string[]): AqlFunction[] {
  const refuse = (name: string) => (): never => {
    throw notImplemented(`${name}(), which needs ${feature}`)
  }
  return defineFunctions(
    Object.fromEntries(
      names.map((name) => [name, fn([rest(any, 0)], refuse(name), { deterministic: false })]),
    ),
  )
}

/** Known by name, so that a call says what is missing instead of "unknown function". */
export const unavailableFunctions = [
  ...needing('ArangoSearch', [
    'ANALYZER',
    'BM25',
    'BOOST',
    'EXISTS',
    'LEVENSHTEIN_MATCH',
    'MINHASH_MATCH',
    'NGRAM_MATCH',
    'OFFSET_INFO',
    'PHRASE',
    'TFIDF',
    'TOKENS',
  ]),
  ...needing('a vector index', ['APPROX_NEAR_COSINE', 'APPROX_NEAR_INNER_PRODUCT', 'APPROX_NEAR_L2']),
]
