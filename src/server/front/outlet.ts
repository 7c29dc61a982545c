import type { IncomingHttpHeaders, ServerResponse } from 'node:http'
import type { Socket } from 'node:net'
import type { Chunk, HttpResponse } from '../../http/message.js'

/** The part of a request that the front thread looks at. */
export interface RequestHead {
  readonly method: string
  readonly url: string
  readonly headers: IncomingHttpHeaders
  readonly socket: Socket
}

/** Where the answer to one request is written. */
export interface Outlet {
  readonly hasBegun: boolean
  /** Throws, with nothing written, if a header cannot be sent. */
  send(status: number, headers: HttpResponse['headers'], body: Chunk | undefined): void
  /** Like `send`, for a body that follows in chunks. `onClose` may also come after its end. */
  begin(status: number, headers: HttpResponse['headers'], onClose: () => void): void
  write(chunk: Chunk, onWritten: () => void): void
  end(): void
  /** Breaks the connection. */
  abort(): void
}

export const hasNoBody = (status: number): boolean => status === 204 || status === 304

/** A silent connection is the client's fault only while the client owes bytes or leaves some unread. */
function dropSlowClient(this: ServerResponse): void {
  if (!this.req.complete || this.writableLength > 0) this.destroy()
}

export class NodeOutlet implements Outlet {
  constructor(private readonly response: ServerResponse) {
    response.on('timeout', dropSlowClient)
  }

  get hasBegun(): boolean {
    return this.response.headersSent
  }

  send(status: number, headers: HttpResponse['headers'], body: Chunk | undefined): void {
    this.#writeHead(status, headers)
    // Node writes the head in the encoding of a text that follows it, which would spoil bytes above 127.
    this.response.end(typeof body === 'string' ? Buffer.from(body) : body)
  }

  begin(status: number, headers: HttpResponse['headers'], onClose: () => void): void {
    if (this.response.destroyed) return onClose()
    this.#writeHead(status, headers)
    this.response.once('close', onClose).write(Buffer.alloc(0))
  }

  write(chunk: Chunk, onWritten: () => void): void {
    this.response.write(chunk, onWritten)
  }

  end(): void {
    this.response.end()
  }

  abort(): void {
    this.response.destroy()
  }

  #writeHead(status: number, headers: HttpResponse['headers']): void {
    const { response } = this
    try {
      response.writeHead(status, headers)
    } catch (error) {
      response.statusMessage = ''
      for (const name of response.getHeaderNames()) response.removeHeader(name)
      throw error
    }
  }
}
