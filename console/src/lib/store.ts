import { useLayoutEffect, useState } from 'preact/hooks'

/** A value that lives outside of any component. */
export class Store<T> {
  readonly #listeners = new Set<(value: T) => void>()

  constructor(private current: T) {}

  get value(): T {
    return this.current
  }

  set(value: T): void {
    this.current = value
    for (const listener of this.#listeners) listener(value)
  }

  subscribe(listener: (value: T) => void): () => void {
    this.#listeners.add(listener)
    return () => void this.#listeners.delete(listener)
  }
}

export function useStore<T>(store: Store<T>): T {
  const [, setSeen] = useState(store.value)
  useLayoutEffect(() => {
    setSeen(store.value)
    return store.subscribe(setSeen)
  }, [store])
  return store.value
}
