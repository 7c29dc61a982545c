import { unescape } from 'node:querystring'

interface ServerUrl {
  readonly url: URL
  /** Without credentials, and without a slash at its end. */
  readonly endpoint: string
  /** Empty unless the text has them. */
  readonly username: string
  readonly password: string
}

/** Takes arangosh's `tcp://` and `ssl://` too, and a bare `host:port`. */
export function parseServerUrl(text: string): ServerUrl | undefined {
  const spelled = text.replace(/^(http\+)?tcp:/, 'http:').replace(/^(http\+)?ssl:/, 'https:')
  const whole = spelled.includes('://') ? spelled : `http://${spelled}`
  if (!/^https?:/.test(whole) || !URL.canParse(whole)) return undefined
  const url = new URL(whole)
  return {
    url,
    endpoint: url.origin + url.pathname.replace(/\/+$/, ''),
    username: unescape(url.username),
    password: unescape(url.password),
  }
}
