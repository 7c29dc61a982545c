import type { Chunk, HttpResponse } from '../../../http/message.js'
import { hasNoBody, type Outlet } from '../outlet.js'
import type { PlainConnection } from './connection.js'
import { ResponseHead } from './response-head.js'

/** Writes the answer to a plain request straight to its socket. */
export class PlainOutlet implements Outlet {
  hasBegun = false
  #keepsAlive = true
  #isChunked = false
  #onClose: (() => void) | undefined

  constructor(
    private readonly connection: PlainConnection,
    private readonly method: string,
  ) {}

  send(status: number, headers: HttpResponse['headers'], body: Chunk = ''): void {
    const { connection } = this
    const head = this.#head(status, headers)
    const sent = this.method === 'HEAD' || hasNoBody(status) ? '' : body
    if (head.isAscii && typeof sent === 'string') {
      connection.write(head.text + sent)
    } else {
      connection.socket.cork()
      connection.write(head.text, 'latin1')
      connection.write(sent)
      connection.socket.uncork()
    }
    connection.finishResponse(this.#keepsAlive)
  }

  begin(status: number, headers: HttpResponse['headers'], onClose: () => void): void {
    const { connection } = this
    if (!connection.socket.writable) return onClose()
    this.#isChunked = headers['content-length'] === undefined
    const head = this.#head(
      status,
      this.#isChunked ? { ...headers, 'transfer-encoding': 'chunked' } : headers,
    )
    connection.socket.once('close', (this.#onClose = onClose))
    connection.expectReader()
    connection.write(head.text, 'latin1')
  }

  write(chunk: Chunk, onWritten: () => void): void {
    const { connection } = this
    // An empty chunk would end the body.
    if (!this.#isChunked || chunk.length === 0) return connection.write(chunk, undefined, onWritten)
    connection.socket.cork()
    connection.write(`${Buffer.byteLength(chunk).toString(16)}\r\n`)
    connection.write(chunk)
    connection.write('\r\n', undefined, onWritten)
    connection.socket.uncork()
  }

  end(): void {
    const { connection } = this
    if (this.#onClose) connection.socket.off('close', this.#onClose)
    if (this.#isChunked) connection.write('0\r\n\r\n')
    connection.finishResponse(this.#keepsAlive)
  }

  abort(): void {
    this.connection.socket.destroy()
  }

  #head(status: number, headers: HttpResponse['headers']): ResponseHead {
    const head = new ResponseHead(status, headers, this.connection.host.settings.keepAliveTimeout)
    this.hasBegun = true
    this.#keepsAlive = headers.connection === undefined || !/\bclose\b/i.test(String(headers.connection))
    return head
  }
}
