import { randomUUID } from 'node:crypto'
import { createWriteStream } from 'node:fs'
import { lstat, rename, rm } from 'node:fs/promises'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { createGzip } from 'node:zlib'

/** Lets `write` fill a draft, so that the file appears only when it is whole. */
export async function writeWholeFile(path: string, write: (draft: string) => Promise<void>): Promise<void> {
  const existing = await lstat(path).catch(() => undefined)
  // A device, a pipe or a link is written through, not replaced.
  if (existing && !existing.isFile()) return write(path)
  const draft = `${path}.${randomUUID().slice(0, 8)}.part`
  try {
    await write(draft)
    await rename(draft, path)
  } catch (error) {
    await rm(draft, { force: true })
    throw error
  }
}

/** A name that ends in `.gz` is compressed. */
export function writeTextFile(path: string, pieces: Iterable<string>): Promise<void> {
  const text = Readable.from(pieces, { highWaterMark: 1 })
  return writeWholeFile(path, (draft) =>
    /\.gz$/i.test(path)
      ? pipeline(text, createGzip(), createWriteStream(draft))
      : pipeline(text, createWriteStream(draft)),
  )
}
