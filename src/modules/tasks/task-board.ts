import { randomUUID } from 'node:crypto'
import { linkSync, readdirSync, readFileSync, unlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { BroadcastChannel } from 'node:worker_threads'
import { codeOf } from '../../values/errors.js'
import { sha256 } from '../../values/hash.js'
import type { Value } from '../../values/value.js'
import { takeFile, tempFolder } from '../temp-files.js'

export interface Task {
  id: string
  name: string
  /** Seconds since 1970. With the id, it tells a task from an earlier one of that id. */
  created: number
  /** Seconds from one run to the next. Undefined for a task that runs once. */
  period?: number | undefined
  /** Seconds before the first run. */
  offset: number
  /** The body of a function of `params`. */
  command: string
  params: Value
  database: string
  /** Whose rights it runs with. Undefined is the superuser. */
  user?: string | undefined
}

const EXTENSION = '.json'

function readTask(path: string): Task | undefined {
  try {
    return JSON.parse(readFileSync(path, 'utf8')) as Task
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined
    throw error
  }
}

/**
 * The tasks of one instance, as all its threads see them. They are files in its temporary folder rather
 * than documents, because they end with the server and take no part in transactions.
 */
export class TaskBoard {
  constructor(private readonly tempDirectory: string) {}

  /** False if the id is taken. */
  add(task: Task): boolean {
    // A link appears whole, and fails if the name exists.
    const draft = join(this.#folder(), randomUUID())
    writeFileSync(draft, JSON.stringify(task))
    try {
      linkSync(draft, this.#pathOf(task.id))
    } catch (error) {
      if (codeOf(error) === 'EEXIST') return false
      throw error
    } finally {
      unlinkSync(draft)
    }
    this.#announce(task.id)
    return true
  }

  find(id: string): Task | undefined {
    return readTask(this.#pathOf(id))
  }

  list(): Task[] {
    const folder = this.#folder()
    return readdirSync(folder)
      .filter((name) => name.endsWith(EXTENSION))
      .flatMap((name) => readTask(join(folder, name)) ?? [])
      .sort((first, second) => first.created - second.created)
  }

  /** False if it was gone already. */
  remove(id: string): boolean {
    const removed = takeFile(this.#pathOf(id))
    if (removed) this.#announce(id)
    return removed
  }

  /** Tells of each id that any thread adds or removes. Returns the function that stops it. */
  watch(listener: (id: string) => void): () => void {
    const channel = this.#openChannel()
    channel.onmessage = (event) => listener((event as MessageEvent).data as string)
    channel.unref()
    return () => channel.close()
  }

  #announce(id: string): void {
    const channel = this.#openChannel()
    channel.postMessage(id)
    channel.close()
  }

  #openChannel(): BroadcastChannel {
    return new BroadcastChannel(`reynard tasks ${this.tempDirectory}`)
  }

  #folder(): string {
    return tempFolder(this.tempDirectory, 'tasks')
  }

  #pathOf(id: string): string {
    return join(this.#folder(), sha256(id) + EXTENSION)
  }
}
