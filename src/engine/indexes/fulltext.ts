import { fulltextEntries } from '../../aql/index-scans/fulltext.js'
import { arangoError } from '../../values/errors.js'
import { readFields } from './fields.js'
import type { IndexKind } from './index-kind.js'

const DEFAULT_MIN_LENGTH = 2

export const fulltextIndex: IndexKind = {
  shape: 'fulltext',
  distinguishedBy: ['minLength'],
  normalize(definition) {
    const fields = readFields(definition, { max: 1 })
    const minLength = definition.minLength ?? DEFAULT_MIN_LENGTH
    if (typeof minLength !== 'number') throw arangoError('BAD_PARAMETER', "'minLength' must be a number")
    return {
      type: 'fulltext',
      fields,
      unique: false,
      sparse: true,
      minLength: Math.max(1, Math.trunc(minLength)),
    }
  },
  compile: fulltextEntries,
}
