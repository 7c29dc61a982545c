import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { writeZip } from '#dist/foxx/bundle/zip.js'
import { tempFolder } from './temp-folder.js'

const contentOf = (content) =>
  Buffer.from(
    typeof content === 'string' || content instanceof Uint8Array ? content : JSON.stringify(content),
  )

/** `files` maps paths to text, bytes or JSON. Without a manifest, it gets one whose main file is index.js. */
const withManifest = (files) => Object.entries({ 'manifest.json': { main: 'index.js' }, ...files })

export const zipOf = (files) =>
  writeZip(
    withManifest(files).map(([path, content]) => ({ path, kind: 'file', read: () => contentOf(content) })),
  )

export function folderOf(files, folder = tempFolder()) {
  for (const [path, content] of withManifest(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true })
    writeFileSync(join(folder, path), contentOf(content))
  }
  return folder
}

/** A main file in which `router` is mounted and `db` is at hand. */
export const withRouter = (code) =>
  `const { db } = require('@arangodb'); const router = require('@arangodb/foxx/router')(); module.context.use(router);\n${code}`

/** The path of a route of `/_api/foxx`. `database` may be among the query's parameters. */
export const foxxPath = (path, mount, { database = '_system', ...query } = {}) =>
  `/_db/${encodeURIComponent(database)}/_api/foxx${path}?${new URLSearchParams({ mount, ...query })}`

const sender = (method, path) => (request, mount, files, query) =>
  request(method, foxxPath(path, mount, query), zipOf(files), {
    headers: { 'content-type': 'application/zip' },
  })

/** These three give the response, whatever it is. */
export const tryInstall = sender('POST', '')
export const replace = sender('PUT', '/service')
export const upgrade = sender('PATCH', '/service')

/** Gives the service's description, and throws if it is refused. */
export async function install(request, mount, files, query) {
  const { status, body, text } = await tryInstall(request, mount, files, query)
  if (status !== 201) throw new Error(`${mount} was not installed: ${text}`)
  return body
}
