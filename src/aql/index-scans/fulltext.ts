// A fulltext index has one entry for each distinct word of a document. The entries are part of the storage format.
import { toNumber } from '../../values/casts.js'
import { arangoError } from '../../values/errors.js'
import { type Document, getAttribute, isObject, type Value, type ValueObject } from '../../values/value.js'
import type { IndexRange } from '../data-source.js'
import { countCharacters, sliceCharacters } from '../functions/code-points.js'
import { packBytes } from './packed-bytes.js'
import { fieldsReader, type IndexReader, readRange } from './reader.js'

const SIGNIFICANT_CHARACTERS = 40
/** The segmenter's time grows with the square of a text's length, so it gets short stretches. */
const STRETCH = /\S{1,2000}/gu
const PLAIN_WORD = /^([a-z\d]+)[.,;:!?]?$/
const TERM = /^([+|-]?)(?:(prefix|complete):)?(.*)$/
const NEVER_IN_UTF8 = Buffer.of(0xff)

interface Term {
  readonly operator: string
  readonly isPrefix: boolean
  readonly word: string
}

let segmenter: Intl.Segmenter | undefined

const fold = (text: string): string => text.toLowerCase().normalize()
const shorten = (word: string): string => sliceCharacters(word, 0, SIGNIFICANT_CHARACTERS)

function* splitWords(text: string): Generator<string> {
  for (const [stretch] of fold(text).matchAll(STRETCH)) {
    const plain = PLAIN_WORD.exec(stretch)?.[1]
    if (plain) {
      yield plain
      continue
    }
    segmenter ??= new Intl.Segmenter('en', { granularity: 'word' })
    for (const { segment, isWordLike } of segmenter.segment(stretch)) if (isWordLike) yield segment
  }
}

function wordsReader(settings: ValueObject & { fields: string[] }): (document: ValueObject) => string[] {
  const read = fieldsReader(settings.fields)
  const minLength = toNumber(getAttribute(settings, 'minLength'))
  return (document) => {
    const words = read(document)
      .flatMap((value) => (isObject(value) ? Object.values(value) : value))
      .flatMap((value) => (typeof value === 'string' ? [...splitWords(value)] : []))
    return [...new Set(words.filter((word) => countCharacters(word) >= minLength).map(shorten))]
  }
}

export function fulltextEntries(
  settings: ValueObject & { fields: string[] },
): (document: ValueObject) => Value[][] {
  const wordsOf = wordsReader(settings)
  return (document) => wordsOf(document).map((word) => [packBytes(Buffer.from(word))])
}

function parseQuery(query: string): Term[] {
  const terms = fold(query)
    .split(/[\s,]+/)
    .filter(Boolean)
    .map((text): Term => {
      const [, operator = '', qualifier, word = ''] = TERM.exec(text) ?? []
      return { operator, isPrefix: qualifier === 'prefix', word: shorten(word) }
    })
  if (terms.length === 0 || terms.some(({ word }) => word === '')) {
    throw arangoError('BAD_PARAMETER', `the fulltext query '${query}' lacks a word to search for`)
  }
  return terms
}

function rangeOf({ word, isPrefix }: Term): IndexRange {
  const bytes = Buffer.from(word)
  const last = isPrefix ? Buffer.concat([bytes, NEVER_IN_UTF8]) : bytes
  return {
    prefix: [],
    lower: { value: packBytes(bytes), inclusive: true },
    upper: { value: packBytes(last), inclusive: true },
  }
}

/** The terms apply from left to right, with no precedence. */
function matches(terms: readonly Term[], words: readonly string[]): boolean {
  return terms.reduce((soFar, { operator, isPrefix, word }, position) => {
    const isPresent = isPrefix ? words.some((own) => own.startsWith(word)) : words.includes(word)
    if (operator === '-') return soFar && !isPresent
    return position === 0 || operator === '|' ? soFar || isPresent : soFar && isPresent
  }, false)
}

export function* scanFulltext(reader: IndexReader, query: string): Generator<Document> {
  const terms = parseQuery(query)
  const wordsOf = wordsReader(reader.index.settings)
  const widening = terms.filter(
    ({ operator }, position) => operator === '|' || (position === 0 && operator !== '-'),
  )
  const seen = new Set<string>()
  for (const term of widening) {
    for (const page of readRange(reader, rangeOf(term))) {
      for (const document of page) {
        if (seen.has(document._key)) continue
        seen.add(document._key)
        if (widening.length === terms.length || matches(terms, wordsOf(document))) yield document
      }
    }
  }
}
