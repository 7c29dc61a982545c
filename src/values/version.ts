import { createRequire } from 'node:module'

/** The ArangoDB release whose behaviour Reynard follows, as drivers and `engines` checks see it. */
export const ARANGODB_VERSION = '3.12.9'

export const REYNARD_VERSION = (createRequire(import.meta.url)('../../package.json') as { version: string })
  .version
