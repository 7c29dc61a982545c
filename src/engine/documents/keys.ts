import { randomUUID } from 'node:crypto'
import type { StoreWriter } from '../../store/store.js'
import { arangoError } from '../../values/errors.js'
import { hashName } from '../../values/hash.js'
import { getAttribute, isObject, type Value } from '../../values/value.js'
import type { CollectionModel } from '../catalog/collection-model.js'
import type { KeyOptions } from '../catalog/records.js'
import type { Clock } from '../shared/clock.js'

const TYPES: readonly KeyOptions['type'][] = ['traditional', 'autoincrement', 'uuid', 'padded']
const MAX_INCREMENT = 2 ** 16 - 1
const PADDED_LENGTH = 16
/** A generator stays above the numbers that users take as keys, unless that would use up its range. */
const MAX_FOLLOWED = 2 ** 48

const invalid = (problem: string): Error =>
  arangoError('ARANGO_INVALID_KEY_GENERATOR', `invalid key generator: ${problem}`)

export function readKeyOptions(given: Value): KeyOptions {
  if (!isObject(given)) throw arangoError('BAD_PARAMETER', "'keyOptions' must be an object")
  const type = TYPES.find((known) => known === (given.type ?? 'traditional'))
  if (!type) throw invalid(`the type must be one of ${TYPES.join(', ')}`)
  const number = (name: string, min: number, max: number): number => {
    const value = getAttribute(given, name) ?? min
    if (typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max) return value
    throw invalid(`'${name}' must be a whole number from ${min} to ${max}`)
  }
  // ArangoDB follows keys of any size, so its dumps may hold a last value that is not followed here.
  const lastValue = (): number => {
    const value = number('lastValue', 0, Infinity)
    return value > MAX_FOLLOWED ? 0 : value
  }
  return {
    allowUserKeys: given.allowUserKeys !== false,
    type,
    ...(type === 'autoincrement' && {
      offset: number('offset', 0, MAX_FOLLOWED),
      increment: number('increment', 1, MAX_INCREMENT),
    }),
    ...(type !== 'uuid' && { lastValue: lastValue() }),
  }
}

/** A key that no document has. */
export function generateKey(collection: CollectionModel, store: StoreWriter, clock: Clock): string {
  const { id, properties, record } = collection
  const { type, offset, increment } = properties.keyOptions
  if (type === 'uuid') return randomUUID()
  for (;;) {
    const { lastKey } = store.state(id)
    const step = (given: number): number =>
      nextStep(Math.max(given, lastKey), Number(offset), Number(increment))
    const number =
      type === 'autoincrement'
        ? clock.keyMarks.advance(hashName(`${record.globallyUniqueId}/${id}`), step)
        : clock.tick(lastKey)
    store.raiseLastKey(id, number)
    const key = type === 'padded' ? number.toString(16).padStart(PADDED_LENGTH, '0') : String(number)
    if (number <= MAX_FOLLOWED || !store.get(id, [key])[0]) return key
  }
}

const nextStep = (last: number, offset: number, increment: number): number =>
  last < offset ? offset : last + increment - ((last - offset) % increment)

/** Keeps the generator from giving a key that is now in use. */
export function followKey({ id, properties }: CollectionModel, store: StoreWriter, key: string): void {
  const { type } = properties.keyOptions
  if (type === 'uuid' || !(type === 'padded' ? /^[\da-f]{16}$/ : /^\d+$/).test(key)) return
  const number = Number.parseInt(key, type === 'padded' ? 16 : 10)
  if (number <= MAX_FOLLOWED) store.raiseLastKey(id, number)
}
