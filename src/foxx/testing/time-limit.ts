import { LONGEST_TIMER_MS } from '../../values/time.js'

/** The time that an asynchronous test has left. The test may set it anew while it runs. */
export class TimeLimit {
  #timer: NodeJS.Timeout | undefined
  #fail: ((error: Error) => void) | undefined

  watch(pending: PromiseLike<unknown>, milliseconds: number): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.#fail = reject
      this.restart(milliseconds)
      pending.then(resolve, reject)
    }).finally(() => {
      this.#fail = undefined
      clearTimeout(this.#timer)
    })
  }

  /** Zero is no limit. */
  restart(milliseconds: number): void {
    clearTimeout(this.#timer)
    const fail = this.#fail
    if (!fail || !(milliseconds > 0 && milliseconds <= LONGEST_TIMER_MS)) return
    this.#timer = setTimeout(() => fail(new Error(`Timeout of ${milliseconds}ms exceeded`)), milliseconds)
  }
}
