const POLL_MS = 20

interface Watcher {
  readonly readToken: () => number
  readonly listener: () => void
  token: number
}

/** Looks at change tokens from the event loop, since shared memory raises no events. */
export class Watchers {
  readonly #watchers = new Set<Watcher>()
  #timer: NodeJS.Timeout | undefined

  add(readToken: () => number, listener: () => void): () => void {
    const watcher = { readToken, listener, token: readToken() }
    this.#watchers.add(watcher)
    this.#timer ??= setInterval(() => this.#poll(), POLL_MS).unref()
    return () => {
      this.#watchers.delete(watcher)
      if (this.#watchers.size === 0) this.close()
    }
  }

  close(): void {
    this.#watchers.clear()
    clearInterval(this.#timer)
    this.#timer = undefined
  }

  #poll(): void {
    for (const watcher of this.#watchers) {
      const token = watcher.readToken()
      if (token === watcher.token) continue
      watcher.token = token
      watcher.listener()
    }
  }
}
