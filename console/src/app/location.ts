import { useLayoutEffect } from 'preact/hooks'
import type { Database } from '../api/database.js'
import { queryString, type Query } from '../api/http.js'
import { Store, useStore } from '../lib/store.js'
import { confirm } from '../ui/dialog.js'

/** A view's address: `#/<database>/<section>/…?<parameters>`. Opening one never changes data. */
export interface Place {
  database: string | undefined
  segments: string[]
  parameters: Record<string, string | undefined>
}

function decode(segment: string): string {
  try {
    return decodeURIComponent(segment)
  } catch {
    return segment
  }
}

function placeOf(hash: string): Place {
  const [path = '', query] = hash.slice(1).split('?')
  const [database, ...segments] = path.split('/').filter(Boolean).map(decode)
  return { database, segments, parameters: Object.fromEntries(new URLSearchParams(query)) }
}

const pathOf = (hash: string): string => hash.split('?')[0] ?? ''

const shownHash = new Store(location.hash)
let hasUnsavedWork = false

export const usePlace = (): Place => placeOf(useStore(shownHash))

export const linkTo = (db: Pick<Database, 'name'>, ...segments: string[]): string =>
  `#/${[db.name, ...segments].map(encodeURIComponent).join('/')}`

/** The present view with some parameters changed. */
export const linkWith = (changes: Query): string =>
  pathOf(shownHash.value) + queryString({ ...placeOf(shownHash.value).parameters, ...changes })

/** For the end of an action, which has dealt with any unsaved work. */
export function goTo(link: string): void {
  hasUnsavedWork = false
  location.hash = link
  shownHash.set(location.hash)
}

/** Changes parameters without a new entry in the browser's history. */
export function setParameters(changes: Query): void {
  history.replaceState(null, '', linkWith(changes))
  shownHash.set(location.hash)
}

/** A dialog that has an address, so that a link can lead to it. */
export function useDialog(name: string): {
  isOpen: boolean
  open(this: void): void
  close(this: void): void
} {
  return {
    isOpen: usePlace().parameters.dialog === name,
    open: () => setParameters({ dialog: name }),
    close: () => setParameters({ dialog: undefined }),
  }
}

/** Asks before the user leaves the view while `isUnsaved`. */
export function useLeaveGuard(isUnsaved: boolean): void {
  useLayoutEffect(() => {
    hasUnsavedWork = isUnsaved
    return () => void (hasUnsavedWork = false)
  })
}

export const confirmDiscard = (): Promise<boolean> =>
  confirm({ title: 'Discard your changes?', message: 'They have not been saved.', action: 'Discard' })

async function follow(hash: string): Promise<void> {
  if (!hasUnsavedWork || pathOf(hash) === pathOf(shownHash.value)) return shownHash.set(hash)
  history.replaceState(null, '', shownHash.value)
  if (await confirmDiscard()) goTo(hash)
}

addEventListener('hashchange', () => void follow(location.hash))
addEventListener('beforeunload', (event) => {
  if (hasUnsavedWork) event.preventDefault()
})
