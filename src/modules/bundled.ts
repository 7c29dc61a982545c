import { createRequire } from 'node:module'

/** Loads one of the package's own dependencies, or a module of Node, at the moment it is needed. */
export const requireBundled: (name: string) => unknown = createRequire(import.meta.url)

/** Loads a package on first use, so that a service pays at start-up only for what it calls. */
export function lazyPackage<T>(name: string, prepare = (exports: T): T => exports): () => T {
  let loaded: T | undefined
  return () => (loaded ??= prepare(requireBundled(name) as T))
}
