import { appendFileSync, closeSync, mkdirSync, openSync, readSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { parseExactJson } from '../../../values/json.js'
import { asFileName } from '../../paths.js'

/** Reads the documents of one copy again, in batches. */
export type Copy = () => Iterable<object[]>

/** Documents that are kept outside the database and the heap: a file of JSON lines for each collection. */
export class DocumentCopies {
  readonly #sizes = new Map<string, number>()

  constructor(readonly folder: string) {}

  add(collection: string, batches: Iterable<string[]>): Copy {
    const file = join(this.folder, `${asFileName(collection)}.jsonl`)
    const ranges: [start: number, length: number][] = []
    for (const documents of batches) {
      if (documents.length === 0) continue
      const lines = Buffer.from(`${documents.join('\n')}\n`)
      const start = this.#sizes.get(file) ?? 0
      mkdirSync(this.folder, { recursive: true })
      appendFileSync(file, lines)
      this.#sizes.set(file, start + lines.length)
      ranges.push([start, lines.length])
    }
    return function* () {
      for (const range of ranges)
        yield readLines(file, ...range).map((line) => parseExactJson(line) as object)
    }
  }

  removeAll(): void {
    rmSync(this.folder, { recursive: true, force: true })
  }
}

function readLines(file: string, start: number, length: number): string[] {
  const bytes = Buffer.alloc(length)
  const descriptor = openSync(file, 'r')
  try {
    readSync(descriptor, bytes, 0, length, start)
  } finally {
    closeSync(descriptor)
  }
  return bytes.toString().trimEnd().split('\n')
}
