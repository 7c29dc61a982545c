import { isObject } from './value.js'

/** The header or the claims of a JWT, unchecked. Undefined unless the text stands for a JSON object. */
export function decodeJwtPart(text: string): Record<string, unknown> | undefined {
  try {
    const part: unknown = JSON.parse(Buffer.from(text, 'base64url').toString())
    return isObject(part) ? part : undefined
  } catch {
    return undefined
  }
}
