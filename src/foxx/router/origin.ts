import type { HttpRequest } from '../../http/message.js'

/** Where a request came from and was addressed to, as the client sees it. */
export interface Origin {
  protocol: string
  hostname: string
  port: number
  remoteAddresses: string[]
  remotePort: number
}

const HOST = /^(\[[\da-f:.]+\]|[\w.-]+)(?::(\d{1,5}))?$/i

export const defaultPort = (protocol: string): number => (protocol === 'https' ? 443 : 80)

/** The `X-Forwarded-` headers count only when the proxy is trusted. */
export function originOf(
  { headers, protocol: own, client, server }: HttpRequest,
  trustProxy: boolean,
): Origin {
  const forwarded = (name: string): string[] =>
    (trustProxy ? (headers[`x-forwarded-${name}`] ?? '') : '').split(',').flatMap((item) => item.trim() || [])

  const protocol = forwarded('proto')[0]?.toLowerCase() ?? own
  const host = HOST.exec(forwarded('host')[0] ?? headers.host ?? '')
  const addresses = forwarded('for')
  return {
    protocol,
    hostname: host?.[1] ?? (server.address.includes(':') ? `[${server.address}]` : server.address),
    port: host ? Number(host[2] ?? defaultPort(protocol)) : server.port,
    remoteAddresses: addresses.length > 0 ? addresses : [client.address],
    remotePort: Number(forwarded('port')[0]) || client.port,
  }
}
