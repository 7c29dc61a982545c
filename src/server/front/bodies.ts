import type { IncomingMessage } from 'node:http'
import { arangoError, type ArangoError } from '../../values/errors.js'
import { bodyTooLarge } from '../body-limit.js'
import type { RequestBody } from '../protocol.js'

export const hasBody = ({ headers }: IncomingMessage): boolean =>
  headers['transfer-encoding'] !== undefined || Number(headers['content-length']) > 0

/** One copy, into memory of its own, so that cloning it for the worker copies nothing else. */
function join(chunks: Buffer[], length: number): RequestBody {
  if (chunks.length === 1) return chunks[0]!.toString('latin1')
  const body = new Uint8Array(length)
  let offset = 0
  for (const chunk of chunks) {
    body.set(chunk, offset)
    offset += chunk.length
  }
  return body
}

/** Reads request bodies, within a limit for each and a limit for all that are held at one time. */
export class BodyReader {
  #held = 0
  readonly #maxHeld: number

  constructor(private readonly maxSize: number) {
    this.#maxHeld = Math.max(4 * maxSize, 256 * 2 ** 20)
  }

  /** The bytes count as held until `exchange` closes. Neither callback is called if the client leaves. */
  read(
    request: IncomingMessage,
    exchange: NodeJS.EventEmitter,
    onBody: (body: RequestBody) => void,
    onRefusal: (error: ArangoError) => void,
  ): void {
    if (Number(request.headers['content-length']) > this.maxSize) return onRefusal(bodyTooLarge(this.maxSize))
    if (request.readableEnded) {
      return onRefusal(
        arangoError('INTERNAL', 'the body was read already: mount the handler before body parsers'),
      )
    }
    const chunks: Buffer[] = []
    let length = 0
    const finish = (): void => onBody(join(chunks.splice(0), length))
    const collect = (chunk: Buffer): void => {
      const refusal = this.#refusal(length, chunk.length)
      if (refusal) {
        request.off('data', collect).off('end', finish)
        chunks.length = 0
        return onRefusal(refusal)
      }
      chunks.push(chunk)
      length += chunk.length
      this.#held += chunk.length
    }
    request.on('data', collect).on('end', finish)
    exchange.on('close', () => (this.#held -= length))
  }

  #refusal(length: number, more: number): ArangoError | undefined {
    if (length + more > this.maxSize) return bodyTooLarge(this.maxSize)
    if (this.#held + more <= this.#maxHeld) return undefined
    return arangoError('QUEUE_FULL', 'the server is overloaded: it holds too many request bodies')
  }
}
