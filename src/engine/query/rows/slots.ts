const PAGE_SIZE = 256
const PAGE_BYTES = 8 * PAGE_SIZE + 64

/** Values by position. It takes less room than a map, and never has to be rebuilt as it grows. */
export class Slots<T> {
  readonly #pages = new Map<number, (T | undefined)[]>()

  constructor(private readonly onGrowth: (bytes: number) => void) {}

  get(position: number): T | undefined {
    return this.#pages.get(Math.floor(position / PAGE_SIZE))?.[position % PAGE_SIZE]
  }

  set(position: number, value: T): void {
    const number = Math.floor(position / PAGE_SIZE)
    let page = this.#pages.get(number)
    if (!page) {
      this.#pages.set(number, (page = new Array<T | undefined>(PAGE_SIZE)))
      this.onGrowth(PAGE_BYTES)
    }
    page[position % PAGE_SIZE] = value
  }

  /** Empties the slot, and returns what was in it. */
  take(position: number): T | undefined {
    const value = this.get(position)
    if (value !== undefined)
      this.#pages.get(Math.floor(position / PAGE_SIZE))![position % PAGE_SIZE] = undefined
    return value
  }
}
