import type { Socket } from 'node:net'
import type { Chunk } from '../../../http/message.js'
import type { Settings } from '../../options.js'
import type { Outlet } from '../outlet.js'
import { PlainOutlet } from './outlet.js'
import { readPlainRequest, type PlainRequest } from './request.js'

interface PlainHost {
  readonly settings: Settings
  serve(request: PlainRequest, outlet: Outlet): void
  /** Gives the socket, with its unread bytes, to Node's HTTP server. */
  handOver(socket: Socket): void
}

const ignore = (): void => {}

/**
 * Serves a connection for as long as its requests are plain and come one at a time, at half the cost of
 * Node's HTTP server. At the first bytes that are anything else, that server gets the connection for good.
 */
export class PlainConnection {
  #outlet: PlainOutlet | undefined
  #isOurs = true

  constructor(
    readonly socket: Socket,
    readonly host: PlainHost,
  ) {
    socket.on('data', this.#read).on('timeout', this.#timeOut).on('end', this.#hangUp).on('error', ignore)
    this.#allowSilence(host.settings.clientTimeout)
  }

  write(data: Chunk, encoding?: BufferEncoding, onWritten?: () => void): void {
    if (this.socket.writable) this.socket.write(data, encoding, onWritten)
  }

  /** A stream may be silent for ever, but its client must take what is written. */
  expectReader(): void {
    this.#allowSilence(this.host.settings.clientTimeout)
  }

  finishResponse(keepsAlive: boolean): void {
    const { socket } = this
    this.#outlet = undefined
    if (!keepsAlive) {
      this.expectReader()
      socket.off('data', this.#read).destroySoon()
    } else if (socket.isPaused()) {
      this.#handOver()
    } else if (socket.writableLength === 0) {
      this.#expectRequest()
    } else {
      this.expectReader()
      this.write('', undefined, () => this.#isOurs && !this.#outlet && this.#expectRequest())
    }
  }

  readonly #read = (bytes: Buffer): void => {
    const { socket, host } = this
    const isFree = !this.#outlet && socket.writableLength === 0 && bytes.length <= host.settings.maxBodySize
    const request = isFree && readPlainRequest(bytes, socket)
    if (request) return host.serve(request, (this.#outlet = new PlainOutlet(this, request.method)))
    socket.pause().unshift(bytes)
    if (!this.#outlet) this.#handOver()
  }

  #handOver(): void {
    const { socket } = this
    if (!socket.writable) return void socket.destroy()
    socket.off('data', this.#read).off('timeout', this.#timeOut).off('end', this.#hangUp).off('error', ignore)
    this.#isOurs = false
    this.#allowSilence(0)
    this.host.handOver(socket)
    socket.resume()
  }

  readonly #timeOut = (): void => {
    if (!this.#outlet || this.socket.writableLength > 0) this.socket.destroy()
  }

  readonly #hangUp = (): void => void this.socket.end()

  #expectRequest(): void {
    const { keepAliveTimeout, clientTimeout } = this.host.settings
    // With a second to spare, a client that believes the header does not send into a closing connection.
    this.#allowSilence(keepAliveTimeout > 0 ? keepAliveTimeout + 1 : clientTimeout)
  }

  #allowSilence(seconds: number): void {
    const milliseconds = Math.ceil(seconds * 1000)
    if (this.socket.timeout !== milliseconds) this.socket.setTimeout(milliseconds)
  }
}
