import { useState } from 'preact/hooks'

// Every page of the origin can read and write this storage, so it holds no secret and is not trusted.
const PREFIX = 'reynard-console/1/'

export function recall(key: string): unknown {
  try {
    return JSON.parse(localStorage.getItem(PREFIX + key) ?? 'null')
  } catch {
    return null
  }
}

export function remember(key: string, value: unknown): void {
  try {
    localStorage.setItem(PREFIX + key, JSON.stringify(value))
  } catch {
    // Storage is full or switched off. The value lasts as long as the page.
  }
}

/** State that the browser keeps. `read` makes a value of whatever is stored. */
export function useRemembered<T>(key: string, read: (stored: unknown) => T): [T, (value: T) => void] {
  const [value, setValue] = useState(() => read(recall(key)))
  const change = (next: T): void => {
    remember(key, next)
    setValue(next)
  }
  return [value, change]
}
