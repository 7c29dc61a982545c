import { readFileSync, type Stats } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import type { HttpRequest, HttpResponse } from '../../http/message.js'
import { isFolder, isWithin, statOf } from '../../modules/fs/paths.js'
import type { FileDefinition, Manifest } from '../manifest/types.js'
import { typeOfFile, withCharset } from '../router/media-types.js'
import { accepts } from '../router/packages.js'

interface Asset extends FileDefinition {
  prefix: string[]
}

const segmentsOf = (path: string): string[] =>
  path.split('/').filter((part) => !['', '.', '*'].includes(part))

/** Serves a manifest's `files` and `defaultDocument`. `path` is always the part after the mount. */
export class StaticFiles {
  readonly #named: Asset[]
  readonly #atRoot: Asset[]

  constructor(
    private readonly manifest: Manifest,
    private readonly folder: string,
  ) {
    const assets = Object.entries(manifest.files)
      .map(([prefix, definition]) => ({ ...definition, prefix: segmentsOf(prefix) }))
      .sort((a, b) => b.prefix.length - a.prefix.length)
    this.#named = assets.filter(({ prefix }) => prefix.length > 0)
    this.#atRoot = assets.filter(({ prefix }) => prefix.length === 0)
  }

  /** A file under a name of its own wins over a route such as `/:key`. */
  beforeRoutes(http: HttpRequest, path: readonly string[]): HttpResponse | undefined {
    return this.#serve(this.#named, http, path)
  }

  afterRoutes(http: HttpRequest, path: readonly string[], baseUrl: string): HttpResponse | undefined {
    const document = this.manifest.defaultDocument?.replace(/^\/+/, '')
    if (path.length > 0 || !document) return this.#serve(this.#atRoot, http, path)
    const target = document.replace(/[^!-~]+/g, encodeURIComponent)
    const location = /^https?:/.test(target) ? target : `${baseUrl}/${target}`
    return { status: 302, headers: { location } }
  }

  #serve(assets: Asset[], http: HttpRequest, path: readonly string[]): HttpResponse | undefined {
    if (http.method !== 'GET' && http.method !== 'HEAD') return undefined
    for (const asset of assets) {
      if (!asset.prefix.every((part, index) => part === path[index])) continue
      const root = join(this.folder, asset.path)
      const named = join(root, ...path.slice(asset.prefix.length))
      if (!isWithin(root, named)) continue
      const file = isFolder(named) ? join(named, 'index.html') : named
      const stats = statOf(file)
      if (stats?.isFile()) return fileResponse(http, file, stats, asset)
    }
    return undefined
  }
}

function fileResponse(http: HttpRequest, file: string, stats: Stats, { type, gzip }: Asset): HttpResponse {
  const etag = `W/"${stats.size.toString(36)}-${Math.round(stats.mtimeMs).toString(36)}"`
  const headers = { etag, 'cache-control': 'no-cache', ...(gzip && { vary: 'accept-encoding' }) }
  if (http.headers['if-none-match']?.includes(etag)) return { status: 304, headers }
  const isZipped = gzip && accepts()(http).encodings(['gzip']) === 'gzip'
  const content = readFileSync(file)
  return {
    status: 200,
    headers: {
      ...headers,
      'content-type': type ? withCharset(type) : typeOfFile(file),
      'last-modified': stats.mtime.toUTCString(),
      ...(isZipped && { 'content-encoding': 'gzip' }),
    },
    body: isZipped ? gzipSync(content) : content,
  }
}
