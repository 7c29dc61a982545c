import { createHash, timingSafeEqual } from 'node:crypto'

/** FNV-1a, as a signed 32-bit number. */
export function hashName(name: string): number {
  let hash = 0x811c9dc5 | 0
  for (let at = 0; at < name.length; at++) hash = Math.imul(hash ^ name.charCodeAt(at), 0x01000193)
  return hash
}

export const sha256 = (data: string | Uint8Array): string => createHash('sha256').update(data).digest('hex')

/** Compares digests, so that the time tells neither where the texts differ nor whether their lengths do. */
export function equalSecrets(first: string, second: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text, 'utf16le').digest()
  return timingSafeEqual(digest(first), digest(second))
}
