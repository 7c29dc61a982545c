import { randomBytes } from 'node:crypto'
import { readdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { nowInSeconds } from '../../values/time.js'
import { currentScope } from '../scope.js'
import { takeFile, tempFolder } from '../temp-files.js'

// Each unused nonce is an empty file, in a folder for its hour, so that any worker can redeem it once.

const LIFETIME_SECONDS = 3600
const NONCE_BYTES = 12

const periodOf = (seconds: number): number => Math.floor(seconds / LIFETIME_SECONDS)

const nonceFolder = (): string => tempFolder(currentScope().host.tempDirectory, 'nonces')

function forgetBefore(folder: string, period: number): void {
  for (const name of readdirSync(folder)) {
    if (Number(name) < period) rmSync(join(folder, name), { recursive: true, force: true })
  }
}

export function createNonce(): string {
  const now = nowInSeconds()
  const nonce = randomBytes(NONCE_BYTES)
  nonce.writeUInt32BE(now)
  const folder = nonceFolder()
  forgetBefore(folder, periodOf(now) - 1)
  writeFileSync(join(tempFolder(folder, String(periodOf(now))), nonce.toString('hex')), '')
  return nonce.toString('base64url')
}

export function checkAndMarkNonce(text: unknown): boolean {
  const nonce = Buffer.from(typeof text === 'string' ? text : '', 'base64')
  if (nonce.length !== NONCE_BYTES) return false
  const issued = nonce.readUInt32BE()
  if (nowInSeconds() - issued > LIFETIME_SECONDS) return false
  return takeFile(join(nonceFolder(), String(periodOf(issued)), nonce.toString('hex')))
}
