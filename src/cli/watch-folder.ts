import { readdirSync, watch, type FSWatcher } from 'node:fs'
import { join } from 'node:path'
import { codeOf } from '../values/errors.js'

/** An editor's save is several events. */
const SETTLE_MS = 50

/** Packages, hidden files, and editors' backups. */
const isIgnored = (name: string): boolean => name === 'node_modules' || /^[.#]|~$/.test(name)

/**
 * Calls `onChange` after files have changed, never while its last call is under way. Each folder has a
 * watcher of its own, since a recursive one would walk `node_modules`. It does not keep the process alive.
 */
export function watchFolder(root: string, except: string, onChange: () => Promise<void>): () => void {
  let watchers: FSWatcher[] = []
  let timer: NodeJS.Timeout | undefined
  let lastCall = Promise.resolve()

  function watchTree(folder: string): void {
    try {
      const watcher = watch(folder, { persistent: false }, (_event, name) => {
        if (name !== null && (isIgnored(name) || join(folder, name) === except)) return
        clearTimeout(timer)
        timer = setTimeout(settled, SETTLE_MS)
      })
      watchers.push(watcher.on('error', () => watcher.close()))
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        const path = join(folder, entry.name)
        if (entry.isDirectory() && !isIgnored(entry.name) && path !== except) watchTree(path)
      }
    } catch (error) {
      if (codeOf(error) !== 'ENOENT') throw error
    }
  }

  function settled(): void {
    const old = watchers
    watchers = []
    watchTree(root)
    for (const watcher of old) watcher.close()
    lastCall = lastCall.then(onChange)
  }

  watchTree(root)
  return () => {
    clearTimeout(timer)
    for (const watcher of watchers) watcher.close()
  }
}
