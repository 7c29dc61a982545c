import iconv from 'iconv-lite'
import { arangoError } from '../../values/errors.js'
import type { Progress, Reporter } from '../reporter.js'
import { quoted, unreadable } from './fault.js'
import type { InputFile } from './file.js'
import { linesOf } from './lines.js'
import { assertWestern, WESTERN } from './western.js'

const UTF8 = 'utf-8'
const SAMPLE_LENGTH = 256 * 1024

/** How a file starts, in hexadecimal. UTF-32 comes first, because its mark begins with that of UTF-16. */
const ENCODING_BY_START: [RegExp, string][] = [
  [/^(fffe0000|..000000)/, 'utf-32le'],
  [/^(0000feff|000000..)/, 'utf-32be'],
  [/^(fffe|..00..00)/, 'utf-16le'],
  [/^(feff|00..00..)/, 'utf-16be'],
]

const NOT_TEXT: [RegExp, string][] = [
  [/^504b0304/, 'a zip archive or a workbook; unpack it, or save the sheet as CSV'],
  [/^d0cf11e0/, 'an Excel workbook; save the sheet as CSV'],
  [/^(425a683.|fd377a58|28b52ffd)/, 'compressed, but not with gzip; unpack it first'],
]

/** A file whose encoding is settled. */
export interface TextFile {
  readonly name: string
  readonly size: number
  /** Without a byte-order mark. */
  text(progress?: Progress): AsyncIterable<string>
}

async function* decode(file: InputFile, encoding: string, progress?: Progress): AsyncGenerator<string> {
  const decoder = iconv.getDecoder(encoding)
  for await (const chunk of file.bytes(progress)) yield decoder.write(chunk)
  yield decoder.end() ?? ''
}

async function startOf(file: InputFile): Promise<string> {
  for await (const chunk of file.bytes()) return chunk.toString('hex', 0, 4)
  return ''
}

async function isAllUtf8(file: InputFile): Promise<boolean> {
  const decoder = new TextDecoder(UTF8, { fatal: true })
  try {
    for await (const chunk of file.bytes()) decoder.decode(chunk, { stream: true })
    decoder.decode()
    return true
  } catch (error) {
    if (error instanceof TypeError) return false
    throw error
  }
}

async function assertEncodedAs(file: InputFile, encoding: string): Promise<void> {
  if (!iconv.encodingExists(encoding))
    throw arangoError('BAD_PARAMETER', `unknown encoding '${String(encoding)}'`)
  if (/^utf-?(16|32)/i.test(encoding) || (/^utf-?8$/i.test(encoding) && (await isAllUtf8(file)))) return
  for await (const { number, text } of linesOf(decode(file, encoding))) {
    if (text.includes('\ufffd'))
      throw unreadable(file.name, number, `${quoted(text)} is not valid ${encoding}`)
  }
}

async function detectEncoding(file: InputFile, reporter: Reporter): Promise<string> {
  const start = await startOf(file)
  const kind = NOT_TEXT.find(([pattern]) => pattern.test(start))?.[1]
  if (kind) throw unreadable(file.name, undefined, `it is ${kind}`)
  const wide = ENCODING_BY_START.find(([pattern]) => pattern.test(start))?.[1]
  if (wide) return wide
  if (await isAllUtf8(file)) return UTF8
  await assertWestern(file.name, linesOf(decode(file, 'latin1')), reporter)
  return WESTERN
}

/** Reads the whole file once, so that a wrong byte or a cut-off gzip stream shows before anything is written. */
export async function openText(file: InputFile, reporter: Reporter, named?: string): Promise<TextFile> {
  if (named !== undefined) await assertEncodedAs(file, named)
  const encoding = named ?? (await detectEncoding(file, reporter))
  return { name: file.name, size: file.size, text: (progress) => decode(file, encoding, progress) }
}

/** The start of the text, for telling its format. */
export async function sampleOf(file: TextFile): Promise<string> {
  let text = ''
  for await (const piece of file.text()) {
    text += piece
    if (text.length >= SAMPLE_LENGTH) break
  }
  return text
}
