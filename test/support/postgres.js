import { execFileSync, spawn } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import {
  appendFileSync,
  chownSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { PostgresServer } from '#dist/store/postgres/server.js'
import { postgresPrograms } from './postgres-programs.js'

export const POSTGRES_PASSWORD = 'pg-secret-password'

/** PostgreSQL refuses to run as root. This is `nobody`. */
const USER = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined

/** The rows of one statement, as arrays. */
export function sql(url, text, values) {
  const server = new PostgresServer(url)
  try {
    return server.read({ text, values })
  } finally {
    server.disconnect()
  }
}

/** The URL of a new, empty database on the same server. */
export function newPostgresDatabase(url) {
  const target = new URL(url)
  target.pathname = `/test_${randomBytes(6).toString('hex')}`
  sql(url, `CREATE DATABASE ${target.pathname.slice(1)}`)
  return target.href
}

/** With REYNARD_TEST_POSTGRES set to a server's URL, throwaway engines and servers keep their data there. */
export function postgresForTest() {
  const url = process.env.REYNARD_TEST_POSTGRES
  return url ? newPostgresDatabase(url) : undefined
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address()
  await new Promise((resolve) => server.close(resolve))
  return port
}

/** Of a process and its children, living or not, in microseconds. NaN where there is no /proc. */
function processorTimeOf(pid) {
  const MICROSECONDS_PER_TICK = 10_000
  const fieldsOf = (name) => {
    try {
      return readFileSync(`/proc/${name}/stat`, 'utf8').split(') ')[1].split(' ').map(Number)
    } catch {
      return []
    }
  }
  if (!existsSync('/proc')) return NaN
  const children = readdirSync('/proc')
    .filter(Number)
    .map(fieldsOf)
    .filter(([, parent]) => parent === pid)
  const ticks = [fieldsOf(pid), ...children].flatMap((fields) => fields.slice(11, 15))
  return ticks.reduce((sum, count) => sum + count, 0) * MICROSECONDS_PER_TICK
}

/**
 * A real PostgreSQL on a free port of the loopback address. `crash` stops it without a checkpoint, `start`
 * brings it back on the same port, and `close` removes it. `tls` names the files `{ cert, key }`, and `settings` go
 * into postgresql.conf.
 */
export async function startPostgres({ tls, settings: given } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'reynard-postgres-'))
  const programs = await postgresPrograms(folder)
  const data = join(folder, 'data')
  const writeSecret = (name, text) => {
    writeFileSync(join(folder, name), text, { mode: 0o600 })
    if (USER) chownSync(join(folder, name), USER.uid, USER.gid)
    return join(folder, name)
  }
  if (USER) chownSync(folder, USER.uid, USER.gid)
  const options = { ...USER, cwd: folder, env: { LC_ALL: 'C' } }
  const flags = ['--username=reynard', '--auth=password', '--encoding=UTF8', '--locale=C', '--no-sync']
  execFileSync(
    join(programs, 'initdb'),
    [...flags, `--pwfile=${writeSecret('password', POSTGRES_PASSWORD)}`, data],
    options,
  )

  const port = await freePort()
  // Without fsync, commits still outlive a crash of the server, though not of the machine.
  const settings = {
    port,
    listen_addresses: '127.0.0.1',
    unix_socket_directories: '',
    fsync: 'off',
    max_connections: 200,
    ...given,
  }
  if (tls)
    Object.assign(settings, {
      ssl: 'on',
      ssl_cert_file: writeSecret('cert', readFileSync(tls.cert)),
      ssl_key_file: writeSecret('key', readFileSync(tls.key)),
    })
  for (const [name, value] of Object.entries(settings))
    appendFileSync(join(data, 'postgresql.conf'), `${name} = '${value}'\n`)

  let child
  function start() {
    child = spawn(join(programs, 'postgres'), ['-D', data], {
      ...options,
      stdio: ['ignore', 'ignore', 'pipe'],
    })
    return new Promise((resolve, reject) => {
      let log = ''
      child.stderr.on('data', (text) => {
        log = log.slice(-2000) + text
        if (log.includes('ready to accept connections')) resolve()
      })
      child.on('error', reject).on('exit', () => reject(new Error(`PostgreSQL has ended: ${log}`)))
    })
  }
  async function crash() {
    if (child.kill('SIGQUIT')) await once(child, 'exit')
  }
  process.on('exit', () => child.kill('SIGQUIT'))
  await start()
  return {
    url: `postgres://reynard:${POSTGRES_PASSWORD}@127.0.0.1:${port}/postgres`,
    port,
    start,
    crash,
    microseconds: () => processorTimeOf(child.pid),
    async close() {
      await crash()
      rmSync(folder, { recursive: true, force: true })
    },
  }
}
