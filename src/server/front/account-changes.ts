import type { Pool } from '../pool/pool.js'
import type { Task } from '../pool/task.js'

const USER_ROUTE = /^(\/_db\/[^/]+)?\/_api\/user(\/|\?|$)/

/** Beyond this, the pool's own queue and its limit take over. */
const MAX_WAITING = 64

export const isAccountChange = (method: string, url: string): boolean =>
  method !== 'GET' && USER_ROUTE.test(url)

/**
 * Runs changes to accounts one after another, as they arrive. Hashing a new user's password is slow on
 * purpose, and a grant that a client sends right behind it would overtake it on another worker.
 */
export class AccountChanges {
  readonly #line: Task[] = []

  constructor(private readonly pool: Pool) {}

  submit(task: Task): void {
    if (this.#line.length > MAX_WAITING) this.pool.submit(task)
    else if (this.#line.push(task) === 1) this.#run(task)
  }

  #run(task: Task): void {
    const advance = (): void => {
      if (this.#line[0] !== task) return
      this.#line.shift()
      if (this.#line[0]) this.#run(this.#line[0])
    }
    this.pool.submit({
      work: task.work,
      createdAt: task.createdAt,
      receive(reply, worker) {
        task.receive(reply, worker)
        queueMicrotask(advance)
      },
      fail(error) {
        task.fail(error)
        queueMicrotask(advance)
      },
    })
  }
}
