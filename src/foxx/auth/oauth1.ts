import { createHmac } from 'node:crypto'
import { genRandomAlphaNumbers } from '../../modules/crypto/random.js'
import { nowInSeconds } from '../../values/time.js'
import { parseQuery } from '../router/query-string.js'
import { askProvider, splitUrl, withParameters, type Parameters } from './provider.js'

interface OAuth1Options {
  requestTokenEndpoint: string
  authEndpoint: string
  accessTokenEndpoint: string
  activeUserEndpoint?: string
  clientId: string
  clientSecret: string
  signatureMethod?: string
}

interface SignedRequest {
  method: string
  url: string
  qs: string
  headers: { accept: string; authorization: string }
}

interface OAuth1Client {
  fetchRequestToken(callback: string, parameters?: Parameters): unknown
  getAuthUrl(token: string, parameters?: Parameters): string
  exchangeRequestToken(token: string, verifier: string, parameters?: Parameters): unknown
  fetchActiveUser(token: string, tokenSecret: string, parameters?: Parameters): unknown
  createSignedRequest(
    method: string,
    url: string,
    parameters?: Parameters | string | null,
    token?: string,
    tokenSecret?: string,
  ): SignedRequest
}

type Pair = [name: string, value: string]

const NONCE_LENGTH = 32

const SIGNERS: Record<string, (key: string, text: string) => string> = {
  'HMAC-SHA1': (key, text) => createHmac('sha1', key).update(text).digest('base64'),
  PLAINTEXT: (key) => key,
}

/** RFC 5849, section 3.6. */
const encode = (text: string): string =>
  encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`)

const encodedPairs = (parameters: Parameters): Pair[] =>
  Object.entries(parameters).flatMap(([name, values]) =>
    [values ?? []].flat().map((value): Pair => [encode(name), encode(String(value as string))]),
  )

const byBytes = (a: string, b: string): number => Number(a > b) - Number(a < b)

/** RFC 5849, section 3.4.1.3.2. */
const normalized = (pairs: readonly Pair[]): string =>
  pairs
    .toSorted(([nameA, valueA], [nameB, valueB]) => byBytes(nameA, nameB) || byBytes(valueA, valueB))
    .map((pair) => pair.join('='))
    .join('&')

const isProtocolPair = ([name]: Pair): boolean => name.startsWith('oauth_')

/** The module `@arangodb/foxx/oauth1`. */
export function createOAuth1Client(options: OAuth1Options): OAuth1Client {
  const { signatureMethod = 'HMAC-SHA1' } = options
  const sign = Object.hasOwn(SIGNERS, signatureMethod) ? SIGNERS[signatureMethod] : undefined
  if (!sign)
    throw new TypeError(`The signature method is "HMAC-SHA1" or "PLAINTEXT", not "${signatureMethod}"`)

  const signed: OAuth1Client['createSignedRequest'] = (method, url, parameters, token, tokenSecret) => {
    const { base, query } = splitUrl(url)
    const pairs = [
      ...encodedPairs(query),
      ...encodedPairs({
        oauth_consumer_key: options.clientId,
        oauth_nonce: genRandomAlphaNumbers(NONCE_LENGTH),
        oauth_signature_method: signatureMethod,
        oauth_timestamp: nowInSeconds(),
        oauth_token: token,
        oauth_version: '1.0',
        ...(typeof parameters === 'string' ? parseQuery(parameters) : parameters),
      }),
    ]
    const signature = sign(
      [options.clientSecret, tokenSecret ?? ''].map(encode).join('&'),
      [method.toUpperCase(), base, normalized(pairs)].map(encode).join('&'),
    )
    const fields = [...pairs.filter(isProtocolPair), ['oauth_signature', encode(signature)]]
    const authorization = `OAuth ${fields.map(([name, value]) => `${name}="${value}"`).join(', ')}`
    const qs = normalized(pairs.filter((pair) => !isProtocolPair(pair)))
    return { method, url: base, qs, headers: { accept: 'application/json', authorization } }
  }

  return {
    createSignedRequest: signed,
    fetchRequestToken: (callback, parameters) =>
      askProvider(signed('POST', options.requestTokenEndpoint, { ...parameters, oauth_callback: callback })),
    getAuthUrl: (token, parameters) =>
      withParameters(options.authEndpoint, { ...parameters, oauth_token: token }),
    exchangeRequestToken: (token, verifier, parameters) =>
      askProvider(
        signed('POST', options.accessTokenEndpoint, { ...parameters, oauth_verifier: verifier }, token),
      ),
    fetchActiveUser: (token, tokenSecret, parameters) =>
      options.activeUserEndpoint
        ? askProvider(signed('GET', options.activeUserEndpoint, parameters, token, tokenSecret))
        : null,
  }
}
