import { fileURLToPath } from 'node:url'
import type { FoxxResponse } from './router/index.js'

/** A file that the package ships in `assets/`. */
export const assetPath = (name: string): string =>
  fileURLToPath(new URL(`../../assets/${name}`, import.meta.url))

const OWN_ORIGIN_ONLY = "default-src 'self'; img-src 'self' data:; base-uri 'none'"

/** Sends a file of the built-in pages. The browser is told to load nothing from another origin. */
export function sendPageFile(res: FoxxResponse, name: string): void {
  res.set('content-security-policy', OWN_ORIGIN_ONLY).sendFile(assetPath(`pages/${name}`))
}
