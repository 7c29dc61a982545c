import type { Collection, WriteOptions } from '../backend/collection.js'
import type { Changes } from './incoming.js'
import type { Attributes } from './input/entry.js'
import { Loader } from './loader.js'
import type { Reporter } from './reporter.js'

const AS_IT_WAS: WriteOptions = { isRestore: true, skipDocumentValidation: true, overwriteMode: 'replace' }

export const WITHOUT_SEARCH =
  'Reynard has no ArangoSearch; a persistent or fulltext index and FILTER can do many of its jobs'

/** Takes in documents as they were, and keeps account of all that is not taken. */
export class Intake {
  /** What Reynard cannot hold, each with the way round. */
  readonly leftOut: string[] = []
  /** How many things should have been taken, but were not. */
  refused = 0

  constructor(readonly reporter: Reporter) {}

  /** Gives the number of documents written. */
  async load(collection: Collection, changes: Changes): Promise<number> {
    const loader = new Loader(collection, AS_IT_WAS, this.reporter)
    for await (const change of changes) {
      if ('document' in change) {
        loader.add(change.place, change.document, change.size)
      } else if ('fault' in change) {
        loader.refuse(change.place, change.fault)
      } else {
        loader.flush()
        collection.remove([change.removal])
      }
    }
    loader.flush()
    this.refused += loader.counts.refused
    return loader.counts.created + loader.counts.updated
  }

  /** The documents of a small collection, all at once. */
  async gather(changes: Changes): Promise<Attributes[]> {
    const documents = new Map<unknown, Attributes>()
    for await (const change of changes) {
      if ('document' in change) documents.set(change.document._key, change.document)
      else if ('removal' in change) documents.delete(change.removal)
      else this.refuse(change.place, change.fault)
    }
    return [...documents.values()]
  }

  leaveOut(what: string, wayRound: string): void {
    const message = `${what} is left out: ${wayRound}`
    this.leftOut.push(message)
    this.reporter.note(message)
  }

  refuse(place: string, reason: string): void {
    this.refused++
    this.reporter.refusal(place, reason)
  }
}
