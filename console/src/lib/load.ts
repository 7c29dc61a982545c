import { useLayoutEffect, useState } from 'preact/hooks'

export interface Load<T> {
  /** Undefined until the first answer. It stays while a newer one is on its way. */
  data: T | undefined
  error: unknown
  reload(this: void): void
  /** For data that a write has made known. Answers that are still on their way are dropped. */
  replace(this: void, data: T): void
}

interface Outcome<T> {
  key: string
  data?: T | undefined
  error?: unknown
}

/** Loads again when `inputs` change, and every `interval` milliseconds while the page is visible. */
export function useLoad<T>(load: () => Promise<T>, inputs: unknown[] = [], interval?: number): Load<T> {
  const key = JSON.stringify(inputs)
  const [outcome, setOutcome] = useState<Outcome<T>>({ key })
  const [round, setRound] = useState(0)

  useLayoutEffect(() => {
    let isWanted = true
    let timer: number | undefined
    async function run(isRepeat: boolean): Promise<void> {
      try {
        if (isRepeat && document.hidden) return
        const data = await load()
        if (isWanted) setOutcome({ key, data })
      } catch (error) {
        if (isWanted) setOutcome((last) => ({ key, data: last.key === key ? last.data : undefined, error }))
      } finally {
        if (isWanted && interval) timer = window.setTimeout(() => void run(true), interval)
      }
    }
    void run(false)
    return () => {
      isWanted = false
      clearTimeout(timer)
    }
  }, [key, round, interval])

  const { data, error }: Outcome<T> = outcome.key === key ? outcome : { key }
  const reload = (): void => setRound((last) => last + 1)
  const replace = (known: T): void => {
    setOutcome({ key, data: known })
    reload()
  }
  return { data, error, reload, replace }
}
