/** Below this many collisions between two looks, writers do not hinder each other much. */
const MIN_COLLISIONS = 20
const DURATION_MS = 5000

/**
 * Notices when writers keep colliding at the write lock. They run one at a time anyway, and then do so
 * faster on one worker, whose connection keeps its cache and never has to wait for the lock.
 */
export class WriteRush {
  isOn = false
  #collisions = 0
  #endsAt = 0

  look(collisions: number, now: number): void {
    if (((collisions - this.#collisions) | 0) >= MIN_COLLISIONS) this.#endsAt = now + DURATION_MS
    this.#collisions = collisions
    this.isOn = now < this.#endsAt
  }
}
