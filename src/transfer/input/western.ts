import { isUtf8 } from 'node:buffer'
import iconv from 'iconv-lite'
import type { Reporter } from '../reporter.js'
import { quoted, unreadable } from './fault.js'
import type { Line } from './lines.js'

/** The only code page that is taken without being named. */
export const WESTERN = 'windows-1252'

/** A byte that stands for nothing, or a sign in the middle of a word. */
const OUT_OF_PLACE = /[\ufffdƒ]|[A-Za-zÀ-ÿ][¡-©¬¯±³¶¸¹¼-¿†‡ˆ‰˜][A-Za-zÀ-ÿ]/

/** Three or more characters in a row that are neither ASCII nor common punctuation. */
const RUN = /[^\0-\x7f\s“”‘’„–—…•«»€£¥°§©®™]{3,}/g

/** The accents that occur together. Other scripts, read as Windows-1252, give runs that mix them. */
const ALPHABETS = [
  /^[äöüß]+$/i,
  /^[àâæçéèêëîïôœùûüÿ]+$/i,
  /^[áéíóúüñ¿¡]+$/i,
  /^[åäöæø]+$/i,
  /^[áâãàçéêíóôõú]+$/i,
  /^[áðéíóúýþæö]+$/i,
]

const looksWestern = (text: string): boolean =>
  !OUT_OF_PLACE.test(text) &&
  (text.match(RUN) ?? []).every((run) => ALPHABETS.some((alphabet) => alphabet.test(run)))

/** Valid UTF-8 but for one byte. */
function isNearlyUtf8(bytes: Buffer): boolean {
  const text = bytes.toString()
  return text.split('\ufffd').length === 2 && /[^\0-\x7f\ufffd]/.test(text)
}

/** Throws unless a file that is not UTF-8 reads well as Windows-1252. Each character of `lines` is a byte. */
export async function assertWestern(
  file: string,
  lines: AsyncIterable<Line>,
  reporter: Reporter,
): Promise<void> {
  let first: { number: number; word: string } | undefined
  let isPartlyUtf8 = false
  for await (const { number, text } of lines) {
    if (!/[\x80-\xff]/.test(text)) continue
    const bytes = Buffer.from(text, 'latin1')
    const western = iconv.decode(bytes, WESTERN)
    if (!isUtf8(bytes)) first ??= { number, word: /\w*[^\0-\x7f]+\w*/.exec(western)?.[0] ?? western }
    isPartlyUtf8 ||= isUtf8(bytes) || isNearlyUtf8(bytes)
    if (isPartlyUtf8 && first) {
      const advice = 'Mend the line, or name the encoding with --encoding'
      throw unreadable(
        file,
        first.number,
        `it has bytes that are not UTF-8, though other parts of the file are. ${advice}`,
      )
    }
    if (!isPartlyUtf8 && !looksWestern(western)) {
      const advice =
        'Name the encoding with --encoding, such as windows-1250, windows-1251, shift_jis, gbk or euc-kr'
      throw unreadable(file, number, `${quoted(western)} is neither UTF-8 nor Western text. ${advice}`)
    }
  }
  const example = `${quoted(first?.word ?? '')} on line ${first?.number}`
  reporter.note(`${file} is read as Windows-1252, which gives ${example}; --encoding names another`)
}
