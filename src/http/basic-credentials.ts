export const basicAuthorization = (user: string, password: string): string =>
  `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`

/** Reads what follows the word `Basic`. Without a colon in it, there is no password. */
export function decodeBasic(encoded: string): { username: string; password?: string } {
  const text = Buffer.from(encoded, 'base64').toString()
  const colon = text.indexOf(':')
  return colon === -1
    ? { username: text }
    : { username: text.slice(0, colon), password: text.slice(colon + 1) }
}
