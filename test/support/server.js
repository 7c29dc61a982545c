import assert from 'node:assert/strict'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { fileURLToPath } from 'node:url'
import { basicAuthorization } from '#dist/http/basic-credentials.js'
import { Server } from '#dist/server/server.js'
import { BESIDE_ARANGODB, startArangodb } from './arangodb.js'
import { postgresForTest } from './postgres.js'
import { tempFolder } from './temp-folder.js'

export const ROOT_PASSWORD = 'test-password'

const COMMAND = fileURLToPath(new URL('../../bin/reynard.js', import.meta.url))

/**
 * Makes `request(method, path, body?, { headers, auth }?)`, which gives `{ status, headers, body, text }`.
 * A body that is not a string or bytes is sent as JSON, and a JSON answer is parsed. `auth` is
 * `[user, password]`, or null for no credentials; the default is root.
 */
export function requester(url) {
  return async (method, path, body, { headers, auth = ['root', ROOT_PASSWORD] } = {}) => {
    const isRaw = body === undefined || typeof body === 'string' || body instanceof Uint8Array
    const response = await fetch(url + path, {
      method,
      redirect: 'manual',
      headers: {
        ...(auth && { authorization: basicAuthorization(...auth) }),
        ...(!isRaw && { 'content-type': 'application/json' }),
        ...headers,
      },
      body: isRaw ? body : JSON.stringify(body),
    })
    const text = await response.text()
    const isJson = text !== '' && response.headers.get('content-type')?.startsWith('application/json')
    return {
      status: response.status,
      headers: Object.fromEntries(response.headers),
      cookies: response.headers.getSetCookie(),
      body: isJson ? JSON.parse(text) : text,
      text,
    }
  }
}

/** The body of a request's answer, which must be a success. */
export async function succeeded(answer) {
  const { status, body, text } = await answer
  assert.ok(status < 300, `${status} ${text}`)
  return body
}

/** The options of a request that carries this JWT in place of root's password. */
export const bearer = (token) => ({ auth: null, headers: { authorization: `Bearer ${token}` } })

/**
 * A server in this process, on a throwaway database and a free port, with root's password set to
 * ROOT_PASSWORD. `options` are those of src/server/options.ts. `log` collects its log entries.
 */
export async function startServer(options = {}) {
  const log = []
  const hasOwnStorage = options.data || options.postgres || options.arangodb
  const beside =
    BESIDE_ARANGODB && !hasOwnStorage
      ? await startArangodb({ authentication: options.authentication })
      : undefined
  const server = await Server.start({
    workers: 2,
    ...(!options.data && !options.arangodb && { postgres: options.postgres ?? postgresForTest() }),
    ...(options.authentication !== false && { rootPassword: ROOT_PASSWORD }),
    ...(beside && { arangodb: { url: beside.url, timeout: 60 }, rootPassword: undefined }),
    onLog: (entry) => log.push(entry),
    ...options,
  })
  const { url } = await server.listen({ port: 0 })
  return {
    url,
    log,
    server,
    request: requester(url),
    close: () => server.close().finally(() => beside?.close()),
  }
}

/** Starts the real command. `output` grows as it prints, and `exited` gives `{ code, stdout, stderr }`. */
export function spawnCommand(args, { env, cwd, input } = {}) {
  const child = spawn(process.execPath, [COMMAND, ...args], {
    cwd,
    env: { ...process.env, REYNARD_HOME: (home ??= tempFolder()), ...env },
  })
  const output = { stdout: '', stderr: '' }
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text))
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text))
  child.stdin.end(input)
  return { child, output, exited: once(child, 'close').then(([code]) => ({ code, ...output })) }
}

let home

/** Runs the real command to its end. */
export const runCommand = (args, options) => spawnCommand(args, options).exited

export function throwawayFlags() {
  const postgres = postgresForTest()
  return postgres ? ['--postgres', postgres] : ['--temp']
}

/**
 * Runs `reynard serve` with `args` on a free port. Root's password is ROOT_PASSWORD unless `env` says
 * otherwise. `stop(signal)` ends it and gives `{ code, stdout, stderr }`.
 */
export async function spawnServer(args = throwawayFlags(), { env, cwd, command = 'serve' } = {}) {
  const { child, output, exited } = spawnCommand([command, '--port', '0', ...args], {
    cwd,
    env: { REYNARD_ROOT_PASSWORD: args.includes('--no-auth') ? undefined : ROOT_PASSWORD, ...env },
  })
  const url = await new Promise((resolve, reject) => {
    child.stdout.on('data', () => {
      const ready = /listening on (\S+)\n/.exec(output.stdout)
      if (ready) resolve(ready[1])
    })
    void exited.then(({ stderr }) => reject(new Error(`the server did not start: ${stderr}`)))
  })
  const stop = (signal = 'SIGTERM') => (child.kill(signal), exited)
  return { url, pid: child.pid, output, exited, stop, request: requester(url) }
}
