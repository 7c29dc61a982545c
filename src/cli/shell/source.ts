import { isUtf8 } from 'node:buffer'
import { readFileSync } from 'node:fs'
import iconv from 'iconv-lite'

function encodingOf(bytes: Buffer): string {
  if ([bytes[0], bytes[1]].includes(0) || /^(fffe|feff)/.test(bytes.toString('hex', 0, 2))) return 'utf-16'
  return isUtf8(bytes) ? 'utf-8' : 'windows-1252'
}

/** A query or script, however an editor has saved it. */
export const decodeSource = (bytes: Buffer): string => iconv.decode(bytes, encodingOf(bytes))

export const readSource = (file: string): string => decodeSource(readFileSync(file))
