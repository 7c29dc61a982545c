import { arangoError } from '../../values/errors.js'
import { getAttribute, type Value } from '../../values/value.js'
import { fieldReader, readFields } from './fields.js'
import type { IndexKind } from './index-kind.js'

const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?))?(Z|[+-]\d\d:\d\d)?$/

/** Its entries are points in time, in seconds since 1970. */
export const ttlIndex: IndexKind = {
  shape: 'ttl',
  distinguishedBy: ['expireAfter'],

  normalize(definition) {
    const fields = readFields(definition, { max: 1 })
    const expireAfter = getAttribute(definition, 'expireAfter')
    if (typeof expireAfter !== 'number' || expireAfter < 0) {
      throw arangoError('BAD_PARAMETER', "'expireAfter' must be a number of seconds, 0 or more")
    }
    if (definition.unique === true) throw arangoError('BAD_PARAMETER', 'a TTL index cannot be unique')
    return { type: 'ttl', fields, unique: false, sparse: true, estimates: false, expireAfter }
  },

  compile({ fields: [field = ''] }) {
    const read = fieldReader(field)
    return (document) => {
      const seconds = secondsOf(read(document))
      return seconds >= 0 ? [[seconds]] : []
    }
  },
}

/** NaN for a value that is no point in time. */
function secondsOf(value: Value): number {
  if (typeof value === 'number') return value
  const [, date, time = '00:00', zone = 'Z'] = (typeof value === 'string' && ISO_DATE.exec(value)) || []
  return date === undefined ? NaN : Date.parse(`${date}T${time}${zone}`) / 1000
}
