const KEPT_CAPACITY = 4096
const SHORT = 64

/** A growing buffer, reused from one key to the next. */
export class ByteWriter {
  #bytes = Buffer.allocUnsafeSlow(KEPT_CAPACITY)
  length = 0

  byte(value: number): void {
    if (this.length === this.#bytes.length) this.#grow()
    this.#bytes[this.length++] = value
  }

  double(value: number): void {
    if (this.length + 8 > this.#bytes.length) this.#grow()
    this.length = this.#bytes.writeDoubleBE(value, this.length)
  }

  /** Flips every bit from `start` on, which reverses the order of self-delimiting bytes. */
  invertFrom(start: number): void {
    for (let i = start; i < this.length; i++) this.#bytes[i] = ~this.#bytes[i]!
  }

  /** Returns a copy of what was written, and starts again. */
  take(): Buffer {
    const copy = Buffer.allocUnsafe(this.length)
    // For a short key, a loop costs less than the view that `copy` makes.
    if (this.length > SHORT) this.#bytes.copy(copy, 0, 0, this.length)
    else for (let i = 0; i < this.length; i++) copy[i] = this.#bytes[i]!
    this.length = 0
    if (this.#bytes.length > KEPT_CAPACITY) this.#bytes = Buffer.allocUnsafeSlow(KEPT_CAPACITY)
    return copy
  }

  #grow(): void {
    const larger = Buffer.allocUnsafeSlow(2 * this.#bytes.length)
    this.#bytes.copy(larger)
    this.#bytes = larger
  }
}
