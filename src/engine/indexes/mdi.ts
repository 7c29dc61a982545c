import { mdiEntries } from '../../aql/index-scans/mdi.js'
import { toText } from '../../values/casts.js'
import { arangoError } from '../../values/errors.js'
import type { ValueObject } from '../../values/value.js'
import { readFields } from './fields.js'
import type { IndexKind } from './index-kind.js'
import { readStoredValues } from './persistent.js'

function readPrefixFields(definition: ValueObject): string[] {
  if (definition.type === 'mdi-prefixed') return readFields(definition, {}, 'prefixFields')
  if (definition.prefixFields == null) return []
  throw arangoError('BAD_PARAMETER', "'prefixFields' needs the index type 'mdi-prefixed'")
}

/** The types `mdi`, `mdi-prefixed` and `zkd`, which is the former name of `mdi`. */
export const mdiIndex: IndexKind = {
  shape: 'mdi',
  distinguishedBy: ['prefixFields'],
  normalize(definition) {
    const fields = readFields(definition)
    if (definition.fieldValueTypes !== 'double')
      throw arangoError('BAD_PARAMETER', "'fieldValueTypes' must be 'double'")
    const prefixFields = readPrefixFields(definition)
    const storedValues = readStoredValues(definition, prefixFields)
    const unique = definition.unique === true
    return {
      type: toText(definition.type ?? null),
      fields,
      unique,
      sparse: definition.sparse === true,
      fieldValueTypes: 'double',
      estimates: (unique || prefixFields.length > 0) && definition.estimates !== false,
      ...(prefixFields.length > 0 && { prefixFields }),
      ...(storedValues.length > 0 && { storedValues }),
    }
  },
  compile: mdiEntries,
}
