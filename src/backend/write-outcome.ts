import { ArangoError, arangoError } from '../values/errors.js'
import type { WriteOutcome, WriteResult } from './collection.js'

/** The result of a batch of one write. Its failure is thrown. */
export function resultOf([outcome]: readonly WriteOutcome[]): WriteResult {
  if (outcome instanceof ArangoError) throw outcome
  if (!outcome) throw arangoError('INTERNAL', 'a write gave no outcome')
  return outcome
}
