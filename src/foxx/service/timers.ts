import nodeTimers from 'node:timers'
import nodePromises from 'node:timers/promises'
import { promisify } from 'node:util'

type Callback = (...values: unknown[]) => unknown
type Wait = (...values: never[]) => Promise<unknown>
type Start = (callback: Callback, ...rest: unknown[]) => Disposable

const never = (): Promise<never> => new Promise(() => {})

/** The timer functions that a service sees. Its timers end with it, and their errors go to its log. */
export class ServiceTimers {
  readonly #running = new Set<Disposable>()
  #stopped = false

  constructor(private readonly onError: (error: unknown) => void) {}

  globals(): Record<string, unknown> {
    return {
      setTimeout: this.#starter(setTimeout as Start, false),
      setInterval: this.#starter(setInterval as Start, true),
      setImmediate: this.#starter(setImmediate as Start, false),
      clearTimeout: this.#stopper(clearTimeout),
      clearInterval: this.#stopper(clearInterval),
      clearImmediate: this.#stopper(clearImmediate),
    }
  }

  /** Stands in for Node's `timers`. */
  module(): object {
    return { ...nodeTimers, ...this.globals(), promises: this.promisesModule() }
  }

  /** Stands in for `timers/promises`. After the stop, whatever waits for one of them is never resumed. */
  promisesModule(): object {
    const isStopped = (): boolean => this.#stopped
    return {
      ...nodePromises,
      setTimeout: this.#untilStopped(nodePromises.setTimeout),
      setImmediate: this.#untilStopped(nodePromises.setImmediate),
      async *setInterval(...args: Parameters<typeof nodePromises.setInterval>) {
        for await (const value of nodePromises.setInterval(...args)) {
          if (isStopped()) break
          yield value
        }
        await never()
      },
    }
  }

  stop(): void {
    this.#stopped = true
    for (const timer of this.#running) timer[Symbol.dispose]()
    this.#running.clear()
  }

  #starter(start: Start, repeats: boolean): Start {
    const tracked: Start = (callback, ...rest) => {
      if (typeof callback !== 'function') throw new TypeError('a timer needs a function to call')
      const timer = start(
        (...values) => {
          if (!repeats) this.#running.delete(timer)
          try {
            callback.apply(timer, values)
          } catch (error) {
            this.onError(error)
          }
        },
        ...rest,
      )
      if (this.#stopped) timer[Symbol.dispose]()
      else this.#running.add(timer)
      return timer
    }
    const wait = Reflect.get(start, promisify.custom) as Wait | undefined
    return Object.assign(tracked, wait && { [promisify.custom]: this.#untilStopped(wait) })
  }

  #untilStopped(wait: Wait): Wait {
    return (...values) => wait(...values).then((value) => (this.#stopped ? never() : value))
  }

  #stopper<T>(clear: (timer: T) => void): (timer: T) => void {
    return (timer) => {
      this.#running.delete(timer as Disposable)
      clear(timer)
    }
  }
}
