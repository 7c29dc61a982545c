// Finds attributes in stored documents without parsing the rest. It relies on what `JSON.stringify` guarantees:
// valid JSON without blanks, in which a name has one spelling and appears once.
import { getPath, setAttribute, type Document, type Value, type ValueObject } from '../values/value.js'
import type { Path } from './store.js'

const [QUOTE, COMMA, BACKSLASH] = [34, 44, 92]
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [91, 93, 123, 125]
const [ZERO, NINE] = [48, 57]
/** An integer of more digits may need rounding. */
const MAX_EXACT_DIGITS = 15
/** In the text, the quote before a name like this could also be one that ends a string. */
const AMBIGUOUS_NAME = /^[,:\]}]/

/** Takes the place of the opening quote and returns that after the closing one. */
function skipString(json: string, start: number): number {
  for (let at = start + 1; at < json.length; at++) {
    const unit = json.charCodeAt(at)
    if (unit === QUOTE) return at + 1
    if (unit === BACKSLASH) at++
  }
  return json.length
}

/** Returns the place of the comma or brace after the value. */
function skipValue(json: string, start: number): number {
  let at = start
  for (let depth = 0; at < json.length;) {
    const unit = json.charCodeAt(at)
    if (unit === QUOTE) {
      at = skipString(json, at)
      continue
    }
    if (unit === OPEN_ARRAY || unit === OPEN_OBJECT) depth++
    else if (unit === CLOSE_ARRAY || unit === CLOSE_OBJECT ? depth-- === 0 : unit === COMMA && depth === 0)
      break
    at++
  }
  return at
}

/** Calls of the parser cost most, so a plain integer does without. A parsed string keeps no hold on `json`. */
function valueAt(json: string, start: number): Value {
  let integer = 0
  let at = start
  for (let unit = json.charCodeAt(at); unit >= ZERO && unit <= NINE; unit = json.charCodeAt(++at))
    integer = 10 * integer + (unit - ZERO)
  const end = skipValue(json, at)
  if (end === at && end - start <= MAX_EXACT_DIGITS) return integer
  return JSON.parse(json.slice(start, end)) as Value
}

/** Finds the values of some distinct names. A missing one is null. */
class Picker {
  /** Each name as the text has it, from after its opening quote up to its value. */
  readonly #labels: readonly string[]
  readonly #maySearch: boolean

  constructor(readonly names: readonly string[]) {
    this.#labels = names.map((name) => `${JSON.stringify(name).slice(1)}:`)
    this.#maySearch = !names.some((name) => AMBIGUOUS_NAME.test(name))
  }

  pick(json: string, values: Value[]): void {
    if (!this.#maySearch || !this.#search(json, values)) this.#walk(json, values)
  }

  /** A native search is far faster than a walk, but it cannot tell a name's depth once an inner object has begun. */
  #search(json: string, values: Value[]): boolean {
    const firstInner = json.indexOf('{', 1)
    for (let number = 0; number < this.#labels.length; number++) {
      const label = this.#labels[number]!
      let at = json.indexOf(label, 2)
      while (at > 2 && (json.charCodeAt(at - 1) !== QUOTE || json.charCodeAt(at - 2) !== COMMA))
        at = json.indexOf(label, at + 1)
      if (firstInner >= 0 && at > firstInner) return false
      values[number] = at < 0 ? null : valueAt(json, at + label.length)
    }
    return true
  }

  #walk(json: string, values: Value[]): void {
    const labels = this.#labels
    for (let number = 0; number < labels.length; number++) values[number] = null
    for (let at = 0, left = labels.length; left > 0 && at + 2 < json.length;) {
      const start = skipString(json, at + 1) + 1
      for (let number = 0; number < labels.length; number++) {
        const label = labels[number]!
        if (label.length !== start - at - 2 || !json.startsWith(label, at + 2)) continue
        values[number] = valueAt(json, start)
        left--
      }
      at = skipValue(json, start)
    }
  }
}

/** A plan asks for the same list again and again. */
const pickers = new WeakMap<readonly string[], Picker>()

function pickerFor(names: readonly string[]): Picker {
  let picker = pickers.get(names)
  if (!picker) pickers.set(names, (picker = new Picker([...new Set(names)])))
  return picker
}

/** The document with just the named attributes, of which a missing one is null. Without names it is whole. */
export function pickDocument(json: string, names: readonly string[] | undefined): Document {
  if (!names) return JSON.parse(json) as Document
  const picker = pickerFor(names)
  const values: Value[] = []
  picker.pick(json, values)
  const document: ValueObject = {}
  for (let number = 0; number < values.length; number++)
    setAttribute(document, picker.names[number]!, values[number] as Value)
  return document as Document
}

/** For each path, its value in each of `count` documents. A missing one is null. */
export function pickColumns(
  count: number,
  jsonAt: (row: number) => string,
  paths: readonly Path[],
): Value[][] {
  if (paths.length === 0) return []
  if (paths.some((path) => path.length === 0)) {
    const documents = Array.from({ length: count }, (_, row) => JSON.parse(jsonAt(row)) as Value)
    return paths.map((path) => documents.map((document) => getPath(document, path)))
  }
  const picker = new Picker([...new Set(paths.map((path) => path[0]!))])
  const picked = picker.names.map((): Value[] => [])
  const values: Value[] = []
  for (let row = 0; row < count; row++) {
    picker.pick(jsonAt(row), values)
    for (let number = 0; number < picked.length; number++) picked[number]!.push(values[number] as Value)
  }
  return paths.map(([name = '', ...inner]) => {
    const column = picked[picker.names.indexOf(name)]!
    // A copy has no spare capacity.
    return inner.length === 0 ? column.slice() : column.map((value) => getPath(value, inner))
  })
}
