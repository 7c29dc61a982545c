import { close, open } from 'node:inspector'

/**
 * Makes this thread a debugging target of its own, which every debugger can attach to, as not all can
 * to the workers of a process. Returns the function that ends it.
 */
export function openInspector(port: number): () => void {
  open(port, '127.0.0.1')
  return close
}
