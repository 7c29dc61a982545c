import { createRequire } from 'node:module'

/** The ArangoDB release whose behaviour Reynard follows, as drivers and `engines` checks see it. */
export const ARANGODB_VERSION = '3.12.9'

/** 3.12.9 is 31209. */
export const ARANGODB_VERSION_NUMBER = ARANGODB_VERSION.split('.').reduce(
  (sum, part) => sum * 100 + Number(part),
  0,
)

export const REYNARD_VERSION = (createRequire(import.meta.url)('../../package.json') as { version: string })
  .version
