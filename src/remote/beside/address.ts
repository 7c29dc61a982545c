import { ROOT_USER } from '../../backend/users.js'
import { arangoError } from '../../values/errors.js'
import type { ConnectionOptions } from '../http/connection.js'
import { parseServerUrl } from '../http/url.js'

export interface ArangodbOptions {
  /** The server, or the coordinators of a cluster separated by commas. It may hold the credentials. */
  url: string
  username?: string | undefined
  password?: string | undefined
  /** PEM certificates to trust in place of the system's. */
  ca?: string | undefined
  /** Seconds that a server may take to accept a connection, or to show that it is alive. */
  timeout?: number | undefined
}

export interface Address extends ConnectionOptions {
  readonly username: string
  readonly password: string
}

export const DEFAULT_TIMEOUT_SECONDS = 8

export function readAddress({
  url,
  username,
  password,
  ca,
  timeout = DEFAULT_TIMEOUT_SECONDS,
}: ArangodbOptions): Address {
  if (!(timeout > 0))
    throw arangoError('BAD_PARAMETER', 'the timeout for ArangoDB must be more than 0 seconds')
  const servers = url.split(/,\s*(?=[a-z+]+:\/\/)/).map((text) => {
    const server = parseServerUrl(text)
    // The text is not shown: a password with a reserved character is the likeliest cause.
    if (!server || server.endpoint.includes('@') || /[?#]/.test(text)) {
      throw arangoError(
        'BAD_PARAMETER',
        "ArangoDB's address must be a URL such as https://user:password@host:8529, with the password percent-encoded",
      )
    }
    return server
  })
  if (servers.some(({ endpoint }) => /\/_db\//.test(endpoint))) {
    throw arangoError(
      'BAD_PARAMETER',
      "ArangoDB's address must not name a database: all of its databases are served",
    )
  }
  return {
    endpoints: servers.map(({ endpoint }) => endpoint),
    username: username ?? servers.find((server) => server.username)?.username ?? ROOT_USER,
    password: password ?? servers.find((server) => server.password)?.password ?? '',
    ca,
    timeout,
  }
}
