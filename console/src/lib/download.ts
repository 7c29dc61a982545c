const REVOKE_DELAY_MS = 60_000

export function download(name: string, content: BlobPart[]): void {
  // A blob has the page's origin, so its type must be one that no browser renders.
  const href = URL.createObjectURL(new Blob(content, { type: 'application/octet-stream' }))
  Object.assign(document.createElement('a'), { href, download: name }).click()
  setTimeout(() => URL.revokeObjectURL(href), REVOKE_DELAY_MS)
}
