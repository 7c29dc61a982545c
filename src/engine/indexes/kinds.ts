import { fulltextIndex } from './fulltext.js'
import { geoIndex } from './geo.js'
import type { IndexKind } from './index-kind.js'
import { mdiIndex } from './mdi.js'
import { persistentIndex } from './persistent.js'
import { ttlIndex } from './ttl.js'

/** The indexes that users can create, by the `type` in their definition. */
export const INDEX_KINDS: ReadonlyMap<string, IndexKind> = new Map([
  ['persistent', persistentIndex],
  ['hash', persistentIndex],
  ['skiplist', persistentIndex],
  ['ttl', ttlIndex],
  ['geo', geoIndex],
  ['geo1', geoIndex],
  ['geo2', geoIndex],
  ['fulltext', fulltextIndex],
  ['mdi', mdiIndex],
  ['mdi-prefixed', mdiIndex],
  ['zkd', mdiIndex],
])
