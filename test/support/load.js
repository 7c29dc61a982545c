import { connect } from 'node:net'

/** An HTTP/1.1 client that costs little, so that it leaves the cores to the server. */
function runConnection(port, nextRequest, latencies) {
  return new Promise((resolve, reject) => {
    let sentAt
    let head = ''
    let missing
    const send = () => {
      const request = nextRequest()
      if (!request) return resolve(void socket.destroy())
      const { method, path, body } = request
      const content =
        body && `content-type: application/json\r\ncontent-length: ${Buffer.byteLength(body)}\r\n`
      sentAt = performance.now()
      socket.write(`${method} ${path} HTTP/1.1\r\nhost: localhost\r\n${content ?? ''}\r\n${body ?? ''}`)
    }
    const receive = (length, buffer) => {
      if (missing === undefined) {
        const end = buffer.subarray(0, length).indexOf('\r\n\r\n')
        if (end < 0) return socket.destroy(new Error('the head of a response came in pieces'))
        head = buffer.latin1Slice(0, end)
        if (head[9] !== '2') return socket.destroy(new Error(buffer.latin1Slice(0, length)))
        missing = end + 4 + Number(/content-length: (\d+)/i.exec(head)[1])
      }
      if ((missing -= length) > 0) return
      missing = undefined
      latencies.push(performance.now() - sentAt)
      send()
    }
    const onread = { buffer: Buffer.alloc(64 * 1024), callback: receive }
    const socket = connect({ host: '127.0.0.1', port, noDelay: true, onread }, send)
    socket.on('error', reject).on('end', () => reject(new Error('the server closed a connection')))
  })
}

/**
 * Keeps one request under way on each connection until `nextRequest` gives none, and gives the
 * milliseconds that each took. Any status but 2xx is an error.
 */
export async function runLoad(port, connections, nextRequest) {
  const latencies = []
  await Promise.all(Array.from({ length: connections }, () => runConnection(port, nextRequest, latencies)))
  return latencies
}
