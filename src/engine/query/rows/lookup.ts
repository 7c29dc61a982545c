import { Slots } from './slots.js'

const ENTRY_BYTES = 80
/** A map that grows is rebuilt in one go, which must not hold up a query for long. */
const MAX_ENTRIES = 2 ** 18

/** What an index has answered for values of `_key`, `_from` or `_to`. */
export class Lookup<Answer> {
  readonly #answers = new Map<string, Answer>()
  /** For each document that is part of an answer, the value that it was found by. */
  readonly #values: Slots<string>

  constructor(private readonly onGrowth: (bytes: number) => void) {
    this.#values = new Slots(onGrowth)
  }

  get(value: string): Answer | undefined {
    return this.#answers.get(value)
  }

  set(value: string, answer: Answer, positions: readonly number[], bytes = 0): void {
    this.onGrowth(ENTRY_BYTES + value.length + bytes)
    if (this.#answers.size === MAX_ENTRIES) return
    this.#answers.set(value, answer)
    for (const position of positions) this.#values.set(position, value)
  }

  forget(value: string | undefined): void {
    if (value !== undefined) this.#answers.delete(value)
  }

  forgetPosition(position: number): void {
    this.forget(this.#values.take(position))
  }
}
