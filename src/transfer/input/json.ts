import { messageOf } from '../../values/errors.js'
import { parseExactJson } from '../../values/json.js'
import { isObject } from '../../values/value.js'
import type { Entry } from './entry.js'
import { quoted } from './fault.js'
import { linesOf } from './lines.js'

function entryOf(text: string, line: number): Entry {
  try {
    const document = parseExactJson(text)
    if (isObject(document)) return { line, document, size: text.length }
    return { line, fault: `${quoted(text.trim())} is not a JSON object` }
  } catch (error) {
    return { line, fault: messageOf(error) }
  }
}

/** One object a line. A bad line spoils no other. */
export async function* readJsonLines(pieces: AsyncIterable<string>): AsyncGenerator<Entry> {
  for await (const { number, text } of linesOf(pieces)) {
    if (text.trim() !== '') yield entryOf(text, number)
  }
}

/** Cuts JSON into the elements of its outer array, or into the values that follow each other in it. */
class ValueSplitter {
  #line = 1
  #previous = ''
  #isInArray = false
  /** The value that has begun, as far as earlier pieces held it. */
  #value: { line: number; text: string } | undefined
  #depth = 0
  #isInString = false
  #isEscaped = false;

  *split(piece: string): Generator<Entry> {
    let start = 0
    for (let index = 0; index < piece.length; index++) {
      const character = piece.charAt(index)
      if (!this.#value && this.#begins(character)) {
        this.#value = { line: this.#line, text: '' }
        start = index
      }
      if (this.#value) {
        const isAfterValue = this.#depth === 0 && !this.#isInString && this.#separates(character)
        if (isAfterValue || this.#closes(character)) {
          const { text, line } = this.#value
          this.#value = undefined
          yield entryOf(text + piece.slice(start, isAfterValue ? index : index + 1), line)
          if (isAfterValue && character === ']') this.#isInArray = false
        }
      }
      if (character === '\r' || (character === '\n' && this.#previous !== '\r')) this.#line++
      this.#previous = character
    }
    if (this.#value) this.#value.text += piece.slice(start)
  }

  *end(): Generator<Entry> {
    if (this.#value && this.#depth > 0) {
      yield { line: this.#value.line, fault: 'the value that starts here is not closed when the file ends' }
    } else if (this.#isInArray) {
      yield { line: this.#line, fault: 'the file ends before its array is closed' }
    } else if (this.#value) {
      yield entryOf(this.#value.text, this.#value.line)
    }
  }

  #begins(character: string): boolean {
    if (character !== (this.#isInArray ? ']' : '[')) return character > ' ' && character !== ','
    this.#isInArray = !this.#isInArray
    return false
  }

  #separates(character: string): boolean {
    return '\r\n'.includes(character) || (this.#isInArray && ',]'.includes(character))
  }

  #closes(character: string): boolean {
    if (this.#isInString) {
      // No string spans lines, so a missing quote spoils only the value it is in.
      this.#isInString = character !== '\n' && (this.#isEscaped || character !== '"')
      this.#isEscaped = !this.#isEscaped && character === '\\'
    } else if (character === '"') {
      this.#isInString = true
    } else if (character === '{' || character === '[') {
      this.#depth++
    } else if ((character === '}' || character === ']') && this.#depth > 0) {
      return --this.#depth === 0
    }
    return false
  }
}

/** An array of objects, or objects one after another, in any layout. Only one is in memory at a time. */
export async function* readJson(pieces: AsyncIterable<string>): AsyncGenerator<Entry> {
  const splitter = new ValueSplitter()
  for await (const piece of pieces) yield* splitter.split(piece)
  yield* splitter.end()
}
