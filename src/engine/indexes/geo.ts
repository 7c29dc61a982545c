import { geoCarried, geoEntries } from '../../aql/index-scans/geo-entries.js'
import { readFields } from './fields.js'
import type { IndexKind } from './index-kind.js'

/** Clients expect these settings of ArangoDB's cell coverings. They change nothing here. */
const COVERING = { maxNumCoverCells: 8, worstIndexedLevel: 4, bestIndexedLevel: 17 }

export const geoIndex: IndexKind = {
  shape: 'geo',
  distinguishedBy: ['geoJson', 'legacyPolygons'],
  normalize(definition) {
    const fields = readFields(definition, { max: 2 })
    const geoJson = fields.length === 1 && definition.geoJson === true
    const legacyPolygons = definition.legacyPolygons === true
    return { type: 'geo', fields, unique: false, sparse: true, geoJson, legacyPolygons, ...COVERING }
  },
  compile: geoEntries,
  compileCarried: geoCarried,
}
