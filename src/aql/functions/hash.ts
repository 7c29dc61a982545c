import { createHash } from 'node:crypto'
import { getAttribute, isObject, type Value } from '../../values/value.js'
import { defineFunctions, fn, type FunctionEntry, invalidArgument } from './define.js'
import { any, array, castToText, integerBetween, labelled, number } from './params.js'

const CASTAGNOLI_REVERSED = 0x82f63b78
const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? CASTAGNOLI_REVERSED : 0)
  return remainder
})

function crc32c(text: string): number {
  let crc = ~0
  for (const byte of Buffer.from(text)) crc = (crc >>> 8) ^ (CRC_TABLE[(crc ^ byte) & 0xff] ?? 0)
  return ~crc >>> 0
}

function fnv1a64(text: string): bigint {
  let hash = 0xcbf29ce484222325n
  for (const byte of Buffer.from(text)) hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n)
  return hash
}

/** JSON in which the order of attributes makes no difference. */
function canonicalText(value: Value): string {
  if (Array.isArray(value)) return `[${value.map(canonicalText).join()}]`
  if (!isObject(value)) return JSON.stringify(value)
  const names = Object.keys(value).sort()
  return `{${names.map((name) => `${JSON.stringify(name)}:${canonicalText(getAttribute(value, name))}`).join()}}`
}

const hashValue = (value: Value): Buffer =>
  createHash('sha256').update(canonicalText(value)).digest().subarray(0, 8)

/** The smallest hashes of the values, which two similar sets mostly share. */
function minHash(values: Value[], count: number): string[] {
  const hashes = new Set(values.map((value) => hashValue(value).toString('base64').replace('=', '')))
  return [...hashes].sort().slice(0, count)
}

const digesting = (algorithm: string): FunctionEntry =>
  fn([castToText], (text) => createHash(algorithm).update(text).digest('hex'))

const hashCount = integerBetween('hashCount', 1, Number.MAX_SAFE_INTEGER)

export const hashFunctions = defineFunctions({
  CRC32: fn([castToText], (text) => crc32c(text).toString(16).toUpperCase()),
  FNV64: fn([castToText], (text) => fnv1a64(text).toString(16).toUpperCase()),
  HASH: fn([any], (value) => Number(BigInt.asUintN(51, hashValue(value).readBigUInt64BE()))),
  MD5: digesting('md5'),
  MINHASH: fn([array, hashCount], minHash),
  MINHASH_COUNT: fn([labelled('error', number)], (error) =>
    error >= 0 && error < 1
      ? Math.ceil(1 / error ** 2)
      : invalidArgument('the error must be from 0 to below 1'),
  ),
  MINHASH_ERROR: fn([hashCount], (count) => 1 / Math.sqrt(count)),
  SHA1: digesting('sha1'),
  SHA256: digesting('sha256'),
  SHA512: digesting('sha512'),
})
