const VALUE_BYTES = 120
const POSITION_BYTES = 48

const sizeOf = (value: string, positions: readonly number[]): number =>
  VALUE_BYTES + value.length + positions.length * POSITION_BYTES

/** For the values of `_key`, `_from` or `_to` that were asked for, the positions of all documents that have them. */
export class Lookup {
  readonly #byValue = new Map<string, readonly number[]>()
  readonly #byPosition = new Map<number, string>()

  constructor(private readonly onGrowth: (bytes: number) => void) {}

  get(value: string): readonly number[] | undefined {
    return this.#byValue.get(value)
  }

  set(value: string, positions: readonly number[]): void {
    if (this.#byValue.has(value)) return
    this.#byValue.set(value, positions)
    for (const position of positions) this.#byPosition.set(position, value)
    this.onGrowth(sizeOf(value, positions))
  }

  /** The document at the position has changed, and has this value now. */
  noteChange(position: number, value: unknown): void {
    this.#forget(this.#byPosition.get(position))
    if (typeof value === 'string') this.#forget(value)
  }

  clear(): void {
    for (const value of this.#byValue.keys()) this.#forget(value)
  }

  #forget(value: string | undefined): void {
    const positions = value === undefined ? undefined : this.#byValue.get(value)
    if (value === undefined || !positions) return
    this.#byValue.delete(value)
    for (const position of positions) this.#byPosition.delete(position)
    this.onGrowth(-sizeOf(value, positions))
  }
}
