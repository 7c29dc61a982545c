import { createReadStream, readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { pipeline, type Readable } from 'node:stream'
import { constants, createGzip } from 'node:zlib'
import { nowInSeconds } from '../../../values/time.js'

// The layout is that of ustar: https://pubs.opengroup.org/onlinepubs/9699919799/utilities/pax.html
const BLOCK = 512
const OFFSET = {
  name: 0,
  mode: 100,
  owner: 108,
  group: 116,
  size: 124,
  time: 136,
  checksum: 148,
  type: 156,
  magic: 257,
}
const MAX_OCTAL_SIZE = 8 ** 11 - 1

function headerOf(name: string, size: number): Buffer {
  const header = Buffer.alloc(BLOCK)
  const octal = (value: number, digits: number, offset: number): number =>
    header.write(`${value.toString(8).padStart(digits, '0')}\0`, offset)
  header.write(name, OFFSET.name)
  octal(0o600, 7, OFFSET.mode)
  octal(0, 7, OFFSET.owner)
  octal(0, 7, OFFSET.group)
  if (size <= MAX_OCTAL_SIZE) octal(size, 11, OFFSET.size)
  else {
    // From 8 GiB on, GNU and BSD tar take a binary number behind a set high bit.
    header[OFFSET.size] = 0x80
    header.writeBigUInt64BE(BigInt(size), OFFSET.size + 4)
  }
  octal(nowInSeconds(), 11, OFFSET.time)
  header.write('0', OFFSET.type)
  header.write('ustar\u000000', OFFSET.magic)
  header.fill(' ', OFFSET.checksum, OFFSET.type)
  const checksum = header.reduce((sum, byte) => sum + byte)
  octal(checksum, 6, OFFSET.checksum)
  return header
}

async function* tarOf(folder: string): AsyncGenerator<Buffer> {
  for (const name of readdirSync(folder)) {
    const path = join(folder, name)
    const { size } = statSync(path)
    yield headerOf(name, size)
    yield* createReadStream(path)
    yield Buffer.alloc((BLOCK - (size % BLOCK)) % BLOCK)
  }
  yield Buffer.alloc(2 * BLOCK)
}

/** A `.tar.gz` of a folder that has only files, with short names. A failure destroys the stream. */
export const packFolder = (folder: string): Readable =>
  pipeline(tarOf(folder), createGzip({ level: constants.Z_BEST_SPEED }), () => {})
