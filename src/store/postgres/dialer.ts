// Runs on a helper thread. It has `pg` connect and log in, which cannot be done synchronously, and then
// keeps the socket for the thread that waits for it.
import type { Duplex } from 'node:stream'
import { TLSSocket } from 'node:tls'
import { connect } from './client.js'

interface Dialed {
  readonly line: number
  /** If there is one, the caller reads and writes it by itself until it hangs up. Otherwise it calls `exchange`. */
  readonly descriptor: number | undefined
}

/** What Node has had behind each socket since 0.12, though it does not document it. */
interface Handle {
  fd?: number
  readStop?(): void
}

const sockets = new Map<number, Duplex>()
let lastLine = 0

export async function dial(url: string): Promise<Dialed> {
  const socket = (await connect(url)).connection.stream
  socket.removeAllListeners('data').pause()
  sockets.set(++lastLine, socket)
  return { line: lastLine, descriptor: lendDescriptor(socket) }
}

/** Windows has none to lend, and TLS would be bypassed. */
function lendDescriptor(socket: Duplex & { _handle?: Handle }): number | undefined {
  const { _handle: handle } = socket
  if (socket instanceof TLSSocket || !handle?.readStop || (handle.fd ?? -1) < 0) return undefined
  handle.readStop()
  return handle.fd
}

/** Sends the bytes, and gives the next ones that arrive within the time. */
export async function exchange(
  line: number,
  bytes: Uint8Array,
  timeoutMs: number,
): Promise<Uint8Array | undefined> {
  const socket = sockets.get(line) as Duplex
  if (bytes.length > 0 && socket.writable) socket.write(bytes)
  if (socket.readableLength === 0 && !socket.destroyed) await nextEvent(socket, timeoutMs)
  const received = socket.read() as Buffer | null
  if (received) return new Uint8Array(received)
  if (socket.destroyed) throw socket.errored ?? new Error('the server has closed the connection')
  return undefined
}

function nextEvent(socket: Duplex, timeoutMs: number): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer)
      socket.off('data', onData).off('close', end)
      resolve()
    }
    const onData = (bytes: Buffer): void => {
      socket.pause()
      end()
      socket.unshift(bytes)
    }
    const timer = setTimeout(end, timeoutMs)
    socket.on('data', onData).on('close', end).resume()
  })
}

export function hangUp(line: number, farewell?: Uint8Array): void {
  const socket = sockets.get(line)
  sockets.delete(line)
  if (farewell && socket?.writable) socket.write(farewell)
  socket?.destroy()
}
