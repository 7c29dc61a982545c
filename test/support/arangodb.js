import assert from 'node:assert/strict'
import { startProxy } from './arangodb4-proxy.js'
import { requester, ROOT_PASSWORD, spawnServer } from './server.js'

/** With REYNARD_TEST_ARANGODB set, `startServer` runs its server with `--arangodb`. */
export const BESIDE_ARANGODB = Boolean(process.env.REYNARD_TEST_ARANGODB)

/** A real ArangoDB, as a URL with root's credentials. The tests change its data and users, so use a throwaway one. */
export const REAL_ARANGODB = process.env.REYNARD_TEST_ARANGODB_URL

/**
 * What `--arangodb` is tested against: the real server if one is named, or else a second Reynard behind
 * the proxy. `request` goes round the proxy. `close` fails if the proxy had to refuse anything.
 */
export async function startArangodb({ authentication = true } = {}) {
  if (REAL_ARANGODB) {
    const { origin, password } = new URL(REAL_ARANGODB)
    const root = ['root', decodeURIComponent(password)]
    const send = requester(origin)
    const request = (method, path, body, options) => send(method, path, body, { auth: root, ...options })
    return { url: REAL_ARANGODB, origin, root, request, close() {} }
  }
  const upstream = await spawnServer(['--temp', '--workers', '2', ...(authentication ? [] : ['--no-auth'])])
  const proxy = await startProxy(upstream.url)
  return {
    url: proxy.url.replace('//', `//root:${ROOT_PASSWORD}@`),
    origin: upstream.url,
    root: ['root', ROOT_PASSWORD],
    request: upstream.request,
    proxy,
    async close() {
      const { refused } = await proxy.report()
      await Promise.all([proxy.close(), upstream.stop()])
      assert.deepEqual(refused, [])
    },
  }
}
