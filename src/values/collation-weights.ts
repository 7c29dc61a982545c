import { brotliDecompressSync } from 'node:zlib'
import { ASCII_PRIMARIES, PACKED_WEIGHTS, UNLISTED_LEAD_BYTE } from './collation-table.generated.js'

/** One collation element. A character has none (it is ignored), one, or several (`ß`, `é`). */
interface Weight {
  /** The letter: one to three bytes, none of them zero, aligned to the left of 24 bits. Zero for an accent. */
  readonly primary: number
  /** The accent. Zero for a letter. */
  readonly secondary: number
  /** The case or variant. Zero for the plain form and negative for upper case. */
  readonly tertiary: number
}

export { ASCII_PRIMARIES, UNLISTED_LEAD_BYTE }

interface Table {
  /** For each code point, where its elements start; the next entry is where they end. */
  starts: Int32Array
  listed: Int32Array
  primaries: Int32Array
  secondaries: Int32Array
  tertiaries: Int32Array
}

let table: Table | undefined

function runningSums(differences: Int32Array): Int32Array {
  let sum = 0
  return differences.map((difference) => (sum += difference))
}

/** The layout is that of scripts/generate-collation.js. */
function unpack(): Table {
  const bytes = brotliDecompressSync(Buffer.from(PACKED_WEIGHTS, 'base64'))
  let offset = 0
  const next = (): number => bytes.readInt32LE((offset += 4) - 4)
  const column = (): Int32Array => new Int32Array(next()).map(next)
  return {
    starts: runningSums(column()),
    listed: column(),
    primaries: runningSums(column()),
    secondaries: column(),
    tertiaries: column(),
  }
}

/** The elements of a code point, or undefined for one that the table does not list. */
export function weightsOf(codePoint: number): Weight[] | undefined {
  const { starts, listed, primaries, secondaries, tertiaries } = (table ??= unpack())
  if (!listed[codePoint]) return undefined
  const weights: Weight[] = []
  for (let i = starts[codePoint]!; i < starts[codePoint + 1]!; i++) {
    weights.push({ primary: primaries[i]!, secondary: secondaries[i]!, tertiary: tertiaries[i]! })
  }
  return weights
}

/** The primary weight of a UTF-16 unit that is exactly one letter, with or without accents; otherwise zero. */
export function singlePrimaryOf(unit: number): number {
  if (unit < 0x80) return ASCII_PRIMARIES[unit]!
  const { starts, primaries } = (table ??= unpack())
  const start = starts[unit]!
  const end = starts[unit + 1]!
  for (let i = start + 1; i < end; i++) if (primaries[i] !== 0) return 0
  return end > start ? primaries[start]! : 0
}
