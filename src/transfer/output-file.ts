import { randomUUID } from 'node:crypto'
import { createWriteStream } from 'node:fs'
import { rename, rm } from 'node:fs/promises'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { createGzip } from 'node:zlib'

/** The file appears only when it is whole. A name that ends in `.gz` is compressed. */
export async function writeTextFile(path: string, pieces: Iterable<string>): Promise<void> {
  const draft = `${path}.${randomUUID().slice(0, 8)}.part`
  const text = Readable.from(pieces, { highWaterMark: 1 })
  try {
    if (/\.gz$/i.test(path)) await pipeline(text, createGzip(), createWriteStream(draft))
    else await pipeline(text, createWriteStream(draft))
    await rename(draft, path)
  } catch (error) {
    await rm(draft, { force: true })
    throw error
  }
}
