import { formatQuery } from '../router/query-string.js'
import { askProvider, splitUrl, withoutUndefined, withParameters, type Parameters } from './provider.js'

interface OAuth2Options {
  authEndpoint: string
  tokenEndpoint: string
  activeUserEndpoint?: string
  clientId: string
  clientSecret: string
}

interface OAuth2Client {
  getAuthUrl(redirectUri?: string | Parameters, args?: Parameters): string
  exchangeGrantToken(code: string, redirectUri?: string | Parameters, args?: Parameters): unknown
  fetchActiveUser(accessToken: string, args?: Parameters): unknown
}

const ACCEPT_JSON = { accept: 'application/json' }

/** The redirect URI may be left out. */
const withRedirect = (uri: string | Parameters | undefined, args: Parameters | undefined): Parameters =>
  typeof uri === 'string' ? { ...args, redirect_uri: uri } : { ...uri, ...args }

/** The module `@arangodb/foxx/oauth2`. */
export function createOAuth2Client(options: OAuth2Options): OAuth2Client {
  return {
    getAuthUrl: (redirectUri, args) =>
      withParameters(options.authEndpoint, {
        response_type: 'code',
        ...splitUrl(options.authEndpoint).query,
        ...withRedirect(redirectUri, args),
        client_id: options.clientId,
      }),

    exchangeGrantToken(code, redirectUri, args) {
      const { base, query } = splitUrl(options.tokenEndpoint)
      const fields = withoutUndefined({
        grant_type: 'authorization_code',
        ...query,
        code,
        ...withRedirect(redirectUri, args),
        client_id: options.clientId,
        client_secret: options.clientSecret,
      })
      return askProvider({ method: 'POST', url: base, headers: ACCEPT_JSON, form: formatQuery(fields) })
    },

    fetchActiveUser(accessToken, args) {
      if (!options.activeUserEndpoint) return null
      const url = withParameters(options.activeUserEndpoint, { ...args, access_token: accessToken })
      return askProvider({ url, headers: ACCEPT_JSON })
    },
  }
}
