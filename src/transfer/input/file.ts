import { createReadStream, createWriteStream } from 'node:fs'
import { mkdtemp, open, rm, stat } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pipeline as pipe } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { createGunzip } from 'node:zlib'
import { arangoError, messageOf } from '../../values/errors.js'
import type { Progress } from '../reporter.js'

const GZIP_MAGIC = 0x1f8b

/** A file that can be read many times: once to learn what it is, and again for its content. */
export class InputFile {
  private constructor(
    /** What messages call it. */
    readonly name: string,
    /** In bytes, as stored. */
    readonly size: number,
    private readonly path: string,
    private readonly isCompressed: boolean,
  ) {}

  static async open(path: string, name = path): Promise<InputFile> {
    try {
      const handle = await open(path)
      try {
        const { buffer } = await handle.read(Buffer.alloc(2))
        return new InputFile(name, (await handle.stat()).size, path, buffer.readUInt16BE() === GZIP_MAGIC)
      } finally {
        await handle.close()
      }
    } catch (cause) {
      throw arangoError('CANNOT_READ_FILE', `cannot read ${name}: ${messageOf(cause)}`, { cause })
    }
  }

  /** The content, decompressed. `progress` counts stored bytes. */
  async *bytes(progress?: Progress): AsyncGenerator<Buffer> {
    const stored = createReadStream(this.path)
    const content = this.isCompressed ? pipe(stored, createGunzip(), () => {}) : stored
    let counted = 0
    try {
      for await (const chunk of content) {
        progress?.advance(stored.bytesRead - counted)
        counted = stored.bytesRead
        yield chunk as Buffer
      }
    } catch (cause) {
      const fault = this.isCompressed ? 'is a damaged or incomplete gzip file' : 'cannot be read'
      throw arangoError('CANNOT_READ_FILE', `${this.name} ${fault}: ${messageOf(cause)}`, { cause })
    }
  }
}

/** `-` is standard input. It and any other pipe can be read only once, so they go to a temporary file first. */
export async function withInputFile<T>(path: string, use: (file: InputFile) => Promise<T>): Promise<T> {
  const stats = path === '-' ? undefined : await stat(path).catch(() => undefined)
  if (path !== '-' && !stats?.isFIFO()) return use(await InputFile.open(path))
  const folder = await mkdtemp(join(tmpdir(), 'reynard-input-'))
  try {
    const copy = join(folder, 'input')
    await pipeline(path === '-' ? process.stdin : createReadStream(path), createWriteStream(copy))
    return await use(await InputFile.open(copy, path === '-' ? 'standard input' : path))
  } finally {
    await rm(folder, { recursive: true, force: true })
  }
}
