import { randomBytes, randomInt, randomUUID } from 'node:crypto'
import { badParameter } from '../arguments.js'

const DIGITS = '0123456789'
const ALPHANUMERICS = `${DIGITS}abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ`
const SALT_CHARACTERS = `${ALPHANUMERICS}!@#$%^&*()[]{}:;<>,.?/|`
const MAX_LENGTH = 65_536

function lengthOf(length: unknown): number {
  if (typeof length === 'number' && length >= 1 && length <= MAX_LENGTH) return Math.floor(length)
  throw badParameter(`the length must be a number from 1 to ${MAX_LENGTH}`)
}

const randomText = (alphabet: string, length: unknown): string =>
  Array.from({ length: lengthOf(length) }, () => alphabet[randomInt(alphabet.length)]).join('')

export const rand = (): number => randomInt(-(2 ** 31), 2 ** 31)

export const genRandomAlphaNumbers = (length: unknown): string => randomText(ALPHANUMERICS, length)

export const genRandomNumbers = (length: unknown): string => randomText(DIGITS, length)

export const genRandomSalt = (length: unknown = 8): string => randomText(SALT_CHARACTERS, length)

export const genRandomBytes = (length: unknown): Buffer => randomBytes(lengthOf(length))

export const uuidv4 = (): string => randomUUID()
