import { readFileSync } from 'node:fs'
import { extname, join, posix } from 'node:path'
import { isFile } from '../../modules/fs/paths.js'
import { undocumentedHandlers } from '../api-docs/document.js'
import { globMatcher } from '../glob.js'
import { ownFilesOf } from '../paths.js'
import { Router, type Handler } from '../router/index.js'
import { typeOfFile, withCharset } from '../router/media-types.js'
import type { Service } from '../service/service.js'
import { assetsOf, type AssetDefinition } from './manifest.js'

const INDEX = 'index.html'

/** Serves each of the manifest's `assets`, which are files joined into one. */
export function mountAssets({ manifest, basePath, context }: Service, root: Router): void {
  const serve = (router: Router, path: string, handler: Handler): void => {
    undocumentedHandlers.add(handler)
    router.route(['GET', 'HEAD'], path, handler)
  }
  const assets = assetsOf(manifest)
  for (const [path, asset] of assets) {
    let built: { type: string; body: Buffer } | undefined
    serve(root, path, (_req, res) => {
      built ??= build(basePath, path, asset)
      res.set('content-type', built.type).body = built.body
    })
  }

  const rootFolder = Object.entries(manifest.files).find(([path]) => posix.join('/', path) === '/')?.[1].path
  const hasIndex =
    [...assets.map(([path]) => path), ...Object.keys(manifest.files)].some(
      (path) => posix.join('/', path) === `/${INDEX}`,
    ) ||
    (rootFolder !== undefined && isFile(join(basePath, rootFolder, INDEX)))
  if (manifest.defaultDocument === undefined && hasIndex) {
    // In a router of its own, it comes after the controllers' routes.
    const fallback = new Router()
    serve(fallback, '/', (_req, res) => res.redirect(`${context.baseUrl}/${INDEX}`))
    root.use(fallback)
  }
}

function build(folder: string, path: string, asset: AssetDefinition): { type: string; body: Buffer } {
  const matched = asset.files.flatMap((pattern) => {
    const relative = posix.join(asset.basePath ?? '.', pattern)
    return isFile(join(folder, relative)) ? relative : ownFilesOf(folder).filter(globMatcher(relative))
  })
  const files = [...new Set(matched)]
  const named = [path, files[0] ?? ''].find((name) => extname(name) !== '')
  const separator = Buffer.from('\n')
  return {
    type: asset.contentType ? withCharset(asset.contentType) : typeOfFile(named ?? '.txt'),
    body: Buffer.concat(files.flatMap((file) => [separator, readFileSync(join(folder, file))]).slice(1)),
  }
}
