import { ArangoError } from '../../values/errors.js'

/** Stands in a batch's result for an entry that failed. */
export interface BatchFailure {
  error: true
  errorNum: number
  errorMessage: string
}

export const batchFailure = ({ errorNum, errorMessage, details }: ArangoError): BatchFailure => ({
  error: true,
  errorNum,
  errorMessage,
  ...details,
})

/** Gives a refusal back instead of throwing it, so that the rest of a batch goes on. */
export function attempt<T>(action: () => T): T | ArangoError {
  try {
    return action()
  } catch (error) {
    if (error instanceof ArangoError) return error
    throw error
  }
}

/** Runs the entries that are not refused yet as one batch, and puts each outcome in its entry's place. */
export function runAccepted<Entry, Outcome>(
  entries: readonly (Entry | ArangoError)[],
  run: (accepted: Entry[]) => Outcome[],
): (Outcome | ArangoError)[] {
  const outcomes = run(entries.filter((entry): entry is Entry => !(entry instanceof ArangoError)))
  let next = 0
  return entries.map((entry) => (entry instanceof ArangoError ? entry : (outcomes[next++] as Outcome)))
}
