import type { Backend } from '../../../backend/backend.js'
import { documentBatches } from '../../../backend/batches.js'
import type { Collection } from '../../../backend/collection.js'
import type { Database } from '../../../backend/database.js'
import { edgeCollectionsOf, vertexCollectionsOf, type GraphInfo } from '../../../backend/graphs.js'
import { recreate, structureOf } from '../../../backend/structure.js'
import { ArangoError, isError, messageOf } from '../../../values/errors.js'
import { DocumentCopies, type Copy } from './document-copies.js'

/**
 * Remembers what is removed from a database, so that it can be put back. Each `around…` method runs an
 * action, after copying what that may destroy. A transaction would not do: collections are created and
 * dropped outside of transactions, and scripts may be asynchronous.
 */
export class UndoLog {
  readonly #copies: DocumentCopies
  readonly #steps: (() => void)[] = []
  #isOpen = true

  constructor(
    private readonly backend: Backend,
    readonly database: string,
    folder: string,
  ) {
    this.#copies = new DocumentCopies(folder)
  }

  /** False after `undo` or `forget`. A timer that a script has started may outlive them. */
  get isOpen(): boolean {
    return this.#isOpen
  }

  aroundDrop<T>(collections: string[], action: () => T): T {
    const steps = collections.flatMap((name) => {
      const collection = this.#db.findCollection(name)
      return collection ? [{ name, restore: this.#keepWhole(collection) }] : []
    })
    try {
      return action()
    } finally {
      for (const { name, restore } of steps) if (!this.#db.findCollection(name)) this.#steps.push(restore)
    }
  }

  aroundTruncate(collection: Collection, action: () => void): void {
    const { name } = collection.info()
    const copy = this.#copies.add(name, documentBatches(collection))
    action()
    this.#steps.push(() => {
      this.#db.collection(name).truncate()
      putBack(this.#db.collection(name), copy)
    })
  }

  aroundRename(collection: Collection, newName: string, action: () => void): void {
    const { name } = collection.info()
    action()
    this.#steps.push(() => {
      this.#db.findCollection(name)?.drop()
      this.#db.collection(newName).rename(name)
    })
  }

  /** For an action that removes documents without telling which. */
  aroundRemoval<T>(name: string, action: () => T): T {
    const collection = this.#db.findCollection(name)
    if (!collection) return action()
    const before = this.#copies.add(name, documentBatches(collection))
    const result = action()
    const removed = new Set<string>()
    for (const documents of before()) {
      const keys = documents.map(keyOf)
      collection.read(keys).forEach((json, index) => json ?? removed.add(keys[index] as string))
    }
    this.#steps.push(() =>
      putBack(this.#db.collection(name), function* () {
        for (const documents of before()) yield documents.filter((document) => removed.has(keyOf(document)))
      }),
    )
    return result
  }

  noteRemoved(name: string, documents: string[]): void {
    const copy = this.#copies.add(name, [documents])
    this.#steps.push(() => putBack(this.#db.collection(name), copy))
  }

  aroundGraphChange<T>(name: string, dropsCollections: boolean | undefined, action: () => T): T {
    const graph = this.#db.graphs.find(name)
    if (!graph) return action()
    this.#steps.push(() => this.#restoreGraph(graph))
    const collections = [...edgeCollectionsOf(graph), ...vertexCollectionsOf(graph)]
    return this.aroundDrop(dropsCollections ? collections : [], action)
  }

  /** Puts back all that it can, and gives a report if that is not all. The copies then stay on disk. */
  undo(): string | undefined {
    const faults = this.#steps.toReversed().flatMap((step) => {
      try {
        step()
        return []
      } catch (error) {
        return messageOf(error)
      }
    })
    this.#isOpen = false
    if (faults.length > 0) return `${faults.join('; ')}. The removed documents are in ${this.#copies.folder}`
    this.forget()
    return undefined
  }

  forget(): void {
    this.#isOpen = false
    this.#steps.length = 0
    this.#copies.removeAll()
  }

  get #db(): Database {
    return this.backend.database(this.database)
  }

  #keepWhole(collection: Collection): () => void {
    const { name } = collection.info()
    const { users } = this.backend
    const structure = structureOf(collection)
    const copy = this.#copies.add(name, documentBatches(collection))
    const grants = users.list().flatMap(({ user }) => {
      const level = users.grants(user)[this.database]?.collections?.[name] ?? 'undefined'
      return level === 'undefined' ? [] : [{ user, level }]
    })
    return () => {
      // No graph held the collection when it was dropped, so these came with its successor.
      for (const graph of this.#db.graphs.list()) {
        const held = [...edgeCollectionsOf(graph), ...vertexCollectionsOf(graph)]
        if (held.includes(name)) this.#db.graphs.drop(graph.name)
      }
      const restored = recreate(this.#db, name, structure)
      putBack(restored, copy)
      for (const { user, level } of grants) users.grant(user, level, this.database, name)
      for (const index of structure.indexes) restored.ensureIndex(index)
    }
  }

  #restoreGraph({ name, edgeDefinitions, orphanCollections }: GraphInfo): void {
    const { graphs } = this.#db
    if (graphs.find(name)) graphs.drop(name)
    graphs.create({ name, edgeDefinitions, orphanCollections })
  }
}

const keyOf = (document: object): string => (document as { _key: string })._key

function putBack(collection: Collection, copy: Copy): void {
  const insert = (documents: object[]): unknown[] => {
    try {
      return collection.insert(documents, { overwriteMode: 'replace', isRestore: true })
    } catch (error) {
      // ArangoDB 4 cannot keep revisions.
      if (!isError(error, 'NOT_IMPLEMENTED')) throw error
      return collection.insert(documents, { overwriteMode: 'replace' })
    }
  }
  let refusal: ArangoError | undefined
  for (const documents of copy()) {
    const outcomes = documents.length > 0 ? insert(documents) : []
    refusal ??= outcomes.find((outcome) => outcome instanceof ArangoError)
  }
  if (refusal) throw refusal
}
