import pg from 'pg'

const CONNECT_TIMEOUT_MS = 4000

/** A client of `pg` that has logged in. It reports a broken connection through its next query. */
export async function connect(url: string, config: pg.ClientConfig = {}): Promise<pg.Client> {
  const client = new pg.Client({
    connectionString: url,
    fallback_application_name: 'reynard',
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    keepAlive: true,
    ...config,
  })
  const destroy = (): void => void client.connection.stream.destroy()
  client.on('error', destroy)
  try {
    await client.connect()
    return client
  } catch (error) {
    destroy()
    throw error
  }
}
