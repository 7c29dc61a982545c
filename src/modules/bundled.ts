import { createRequire } from 'node:module'

/** Loads one of the package's own dependencies, or a module of Node, at the moment it is needed. */
export const requireBundled: (name: string) => unknown = createRequire(import.meta.url)
