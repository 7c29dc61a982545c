import type { IndexKind } from './index-kind.js'
import { persistentIndex } from './persistent.js'
import { ttlIndex } from './ttl.js'

/** The indexes that users can create, by the `type` in their definition. */
export const INDEX_KINDS: ReadonlyMap<string, IndexKind> = new Map([
  ['persistent', persistentIndex],
  ['hash', persistentIndex],
  ['skiplist', persistentIndex],
  ['ttl', ttlIndex],
])
