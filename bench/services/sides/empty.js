import { once } from 'node:events'
import { createServer } from 'node:http'
import { defineSide } from './side.js'

defineSide(async () => {
  const server = createServer((_request, response) => response.end('{}')).listen(0, '127.0.0.1')
  await once(server, 'listening')
  return { port: server.address().port, close: () => server.close() }
})
