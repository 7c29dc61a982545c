import { once } from 'node:events'
import { createServer, type Server } from 'node:http'
import { isIPv6, type AddressInfo, type Socket } from 'node:net'
import { setTimeout as delay } from 'node:timers/promises'
import { arangoError, codeOf, messageOf } from '../../values/errors.js'
import type { Log } from '../../values/log.js'
import { isLoopback } from '../loopback.js'
import type { Settings } from '../options.js'
import type { Intake } from './intake.js'
import { PlainConnection } from './plain/connection.js'

export interface ListenOptions {
  /** The default is 127.0.0.1. */
  host?: string | undefined
  /** The default is 8529, and 0 takes a free one. */
  port?: number | undefined
  /** In PEM format. */
  tls?: { cert: string | Buffer; key: string | Buffer } | undefined
}

export interface Listener {
  /** An origin that works from this machine, such as `http://127.0.0.1:8529`. */
  readonly url: string
  readonly port: number
  /** Gives clients up to `seconds` to read what is written already. */
  close(seconds: number): Promise<void>
}

const MAX_HEADER_SIZE = 2 ** 20
/** However steadily a client sends, its whole request may take this many client timeouts. */
const UPLOAD_TIMEOUTS = 10

const REASONS: Record<string, string> = {
  EADDRINUSE: 'the port is in use',
  EACCES: 'this user may not open the port',
  EADDRNOTAVAIL: 'the address does not belong to this machine',
}

async function createHttpServer(tls: ListenOptions['tls'], settings: Settings): Promise<Server> {
  const clientTimeout = Math.ceil(settings.clientTimeout * 1000)
  const options = {
    maxHeaderSize: MAX_HEADER_SIZE,
    headersTimeout: clientTimeout,
    requestTimeout: clientTimeout * UPLOAD_TIMEOUTS,
    connectionsCheckingInterval: Math.ceil(clientTimeout / 3) || 30_000,
    keepAliveTimeout: Math.ceil(settings.keepAliveTimeout * 1000),
    requireHostHeader: false,
  }
  if (!tls) return createServer(options).setTimeout(clientTimeout)
  const https = await import('node:https')
  try {
    return https.createServer({ ...options, ...tls }).setTimeout(clientTimeout)
  } catch (error) {
    throw arangoError('BAD_PARAMETER', `the TLS certificate or key cannot be used (${messageOf(error)})`)
  }
}

/** The server still listens, and so keeps its timeouts going, but sees only the connections handed to it. */
function servePlainFirst(server: Server, settings: Settings, serve: Intake['handlePlain']): void {
  const listeners = server.listeners('connection')
  const handOver = (socket: Socket): void =>
    listeners.forEach((listener) => void Reflect.apply(listener, server, [socket]))
  const host = { settings, serve, handOver }
  server
    .removeAllListeners('connection')
    .on('connection', (socket: Socket) => new PlainConnection(socket, host))
}

function localHostOf(address: string): string {
  if (address === '0.0.0.0') return '127.0.0.1'
  if (address === '::') return '[::1]'
  const plain = address.replace(/^::ffff:/, '')
  return isIPv6(plain) ? `[${plain}]` : plain
}

/** The origin at which a connection arrived, unless that is a Unix socket. */
export function originOf(socket: Socket): string | undefined {
  const { localAddress, localPort } = socket
  return (
    localAddress && `${'encrypted' in socket ? 'https' : 'http'}://${localHostOf(localAddress)}:${localPort}`
  )
}

export function checkListenOptions(
  { host = '127.0.0.1', port = 0 }: ListenOptions,
  authentication: boolean,
): void {
  if (!authentication && !isLoopback(host)) {
    throw arangoError(
      'FORBIDDEN',
      `without authentication, the server listens on loopback only, not on ${host}`,
    )
  }
  if (!Number.isInteger(port) || port < 0 || port > 65535) {
    throw arangoError('BAD_PARAMETER', `the port must be a whole number from 0 to 65535, not ${port}`)
  }
}

export async function listen(
  options: ListenOptions,
  { settings, figures, handle, handlePlain }: Intake,
  log: Log,
): Promise<Listener> {
  checkListenOptions(options, settings.authentication)
  const { host = '127.0.0.1', port = 8529, tls } = options
  const server = await createHttpServer(tls, settings)
  if (!tls) servePlainFirst(server, settings, handlePlain)
  const sockets = new Set<Socket>()
  server.on('request', handle).on('connection', (socket: Socket) => {
    sockets.add(socket)
    figures.connections++
    socket.once('close', () => {
      sockets.delete(socket)
      figures.connections--
    })
  })
  try {
    await once(server.listen({ host, port, backlog: 2048 }), 'listening')
  } catch (error) {
    const reason = REASONS[codeOf(error)] ?? messageOf(error)
    throw arangoError('FAILED', `cannot listen on ${host}:${port}: ${reason}`, { cause: error })
  }
  server.on('error', (error) => log('error', 'requests', `cannot accept a connection: ${error.message}`))

  const bound = server.address() as AddressInfo
  return {
    url: `${tls ? 'https' : 'http'}://${localHostOf(bound.address)}:${bound.port}`,
    port: bound.port,
    async close(seconds) {
      const deadline = performance.now() + seconds * 1000
      const isWriting = (): boolean => [...sockets].some((socket) => socket.writableLength > 0)
      while (isWriting() && performance.now() < deadline) await delay(10)
      const closed = new Promise((resolve) => server.close(resolve))
      for (const socket of sockets) socket.destroy()
      await closed
    },
  }
}
