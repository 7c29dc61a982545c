import { significantElements, significantNames } from './compare.js'
import type { Value } from './value.js'

/** Text that is the same for two values exactly when they are equal in AQL. */
function fingerprint(value: Value): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value)
  if (Array.isArray(value)) return `[${significantElements(value).map(fingerprint).join()}]`
  const names = significantNames(value).sort()
  return `{${names.map((name) => JSON.stringify(name) + fingerprint(value[name] ?? null)).join()}}`
}

/** A map whose keys are compared by AQL's equality. It iterates in the order of insertion. */
export class ValueMap<T> implements Iterable<[Value, T]> {
  readonly #entries = new Map<Value, T>()
  /** For each array or object, the first equal one that was used as a key. */
  #representatives: Map<string, Value> | undefined

  get size(): number {
    return this.#entries.size
  }

  get(key: Value): T | undefined {
    return this.#entries.get(this.#find(key))
  }

  has(key: Value): boolean {
    return this.#entries.has(this.#find(key))
  }

  set(key: Value, value: T): void {
    this.#entries.set(this.#intern(key), value)
  }

  delete(key: Value): boolean {
    return this.#entries.delete(this.#find(key))
  }

  keys(): IterableIterator<Value> {
    return this.#entries.keys()
  }

  values(): IterableIterator<T> {
    return this.#entries.values()
  }

  [Symbol.iterator](): IterableIterator<[Value, T]> {
    return this.#entries.entries()
  }

  #find(key: Value): Value {
    if (typeof key !== 'object' || key === null) return key
    return this.#representatives?.get(fingerprint(key)) ?? key
  }

  #intern(key: Value): Value {
    if (typeof key !== 'object' || key === null) return key
    this.#representatives ??= new Map()
    const text = fingerprint(key)
    const known = this.#representatives.get(text)
    if (known === undefined) this.#representatives.set(text, key)
    return known ?? key
  }
}

/** A set by AQL's equality. It iterates in the order of insertion. */
export class ValueSet implements Iterable<Value> {
  readonly #members = new ValueMap<true>()

  constructor(values: Iterable<Value> = []) {
    for (const value of values) this.add(value)
  }

  get size(): number {
    return this.#members.size
  }

  has(value: Value): boolean {
    return this.#members.has(value)
  }

  /** Returns whether the value was new. */
  add(value: Value): boolean {
    const before = this.#members.size
    this.#members.set(value, true)
    return this.#members.size > before
  }

  delete(value: Value): boolean {
    return this.#members.delete(value)
  }

  [Symbol.iterator](): IterableIterator<Value> {
    return this.#members.keys()
  }
}
