export type VarianceKind = 'population' | 'sample'

/** Welford's method, which loses no precision when the numbers lie far from zero. */
export class RunningVariance {
  #count = 0
  #mean = 0
  #squares = 0

  add(number: number): void {
    const delta = number - this.#mean
    this.#mean += delta / ++this.#count
    this.#squares += delta * (number - this.#mean)
  }

  /** NaN if there are too few numbers. */
  of(kind: VarianceKind): number {
    const divisor = kind === 'sample' ? this.#count - 1 : this.#count
    return divisor > 0 ? this.#squares / divisor : NaN
  }
}
