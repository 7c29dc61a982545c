import { fileURLToPath } from 'node:url'
import { eventually } from './eventually.js'

/** The folder of a service that blocks, waits, streams and fails on request. */
export const PROBE = fileURLToPath(new URL('../fixtures/server/probe', import.meta.url))

/** Waits until a handler of the probe has begun under that name. */
export const begun = (request, name, prefix = '') =>
  eventually(async () => (await request('GET', `${prefix}/_api/document/signals/${name}`)).status === 200)

/** Lets that handler finish. */
export const letGo = (request, name, prefix = '') =>
  request('POST', `${prefix}/_api/document/signals`, { _key: `${name}-go` })
