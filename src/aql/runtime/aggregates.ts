import { compareValues } from '../../values/compare.js'
import { ValueSet } from '../../values/value-map.js'
import type { Value } from '../../values/value.js'
import { RunningVariance, type VarianceKind } from '../../values/variance.js'
import { findFunction } from '../functions/index.js'
import { finite } from './operators.js'
import type { Tally } from './tally.js'

/** `result` may be asked for at any time, also between two values. */
export interface Aggregator {
  add(value: Value): void
  result(): Value
}

class Length implements Aggregator {
  #count = 0

  add(): void {
    this.#count++
  }

  result(): Value {
    return this.#count
  }
}

class Extreme implements Aggregator {
  #best: Value = null

  constructor(private readonly sign: 1 | -1) {}

  add(value: Value): void {
    const best = this.#best
    if (typeof value === 'number' && typeof best === 'number') {
      if (this.sign * (value - best) > 0) this.#best = value
    } else if (value !== null && (best === null || this.sign * compareValues(value, best) > 0)) {
      this.#best = value
    }
  }

  result(): Value {
    return this.#best
  }
}

// The numeric aggregates skip nulls. Any other value that is no number turns the total into NaN, and so into null.
class Sum implements Aggregator {
  #total = 0
  #count = 0
  #hasRows = false

  constructor(private readonly isAverage: boolean) {}

  add(value: Value): void {
    this.#hasRows = true
    if (value === null) return
    this.#total += typeof value === 'number' ? value : NaN
    this.#count++
  }

  result(): Value {
    return this.#hasRows ? finite(this.isAverage ? this.#total / this.#count : this.#total) : null
  }
}

class Variance implements Aggregator {
  readonly #running = new RunningVariance()

  constructor(
    private readonly kind: VarianceKind,
    private readonly finish: (variance: number) => number = (variance) => variance,
  ) {}

  add(value: Value): void {
    if (value !== null) this.#running.add(typeof value === 'number' ? value : NaN)
  }

  result(): Value {
    return finite(this.finish(this.#running.of(this.kind)))
  }
}

class Bits implements Aggregator {
  #bits: number | null = null
  #isValid = true

  constructor(private readonly combine: (a: number, b: number) => number) {}

  add(value: Value): void {
    if (typeof value === 'number' && value === value >>> 0) {
      this.#bits = this.#bits === null ? value : this.combine(this.#bits, value) >>> 0
    } else if (value !== null) {
      this.#isValid = false
    }
  }

  result(): Value {
    return this.#isValid ? this.#bits : null
  }
}

class Distinct implements Aggregator {
  readonly #seen = new ValueSet()

  constructor(
    private readonly tally: Tally,
    private readonly finish: (seen: ValueSet) => Value,
  ) {}

  add(value: Value): void {
    if (this.#seen.add(value)) this.tally.add(value)
  }

  result(): Value {
    return this.finish(this.#seen)
  }
}

class Push implements Aggregator {
  readonly #values: Value[] = []

  constructor(private readonly tally: Tally) {}

  add(value: Value): void {
    this.tally.add(value)
    this.#values.push(value)
  }

  result(): Value {
    return [...this.#values]
  }
}

const AGGREGATES = {
  LENGTH: () => new Length(),
  MIN: () => new Extreme(-1),
  MAX: () => new Extreme(1),
  SUM: () => new Sum(false),
  AVERAGE: () => new Sum(true),
  VARIANCE_POPULATION: () => new Variance('population'),
  VARIANCE_SAMPLE: () => new Variance('sample'),
  STDDEV_POPULATION: () => new Variance('population', Math.sqrt),
  STDDEV_SAMPLE: () => new Variance('sample', Math.sqrt),
  BIT_AND: () => new Bits((a, b) => a & b),
  BIT_OR: () => new Bits((a, b) => a | b),
  BIT_XOR: () => new Bits((a, b) => a ^ b),
  UNIQUE: (tally) => new Distinct(tally, (seen) => [...seen]),
  SORTED_UNIQUE: (tally) => new Distinct(tally, (seen) => [...seen].sort(compareValues)),
  COUNT_DISTINCT: (tally) => new Distinct(tally, (seen) => seen.size),
  PUSH: (tally) => new Push(tally),
} satisfies Record<string, (tally: Tally) => Aggregator>

export type AggregateName = keyof typeof AGGREGATES

/** Takes the aliases of the functions too. */
export function aggregateNamed(functionName: string): AggregateName | undefined {
  const name = findFunction(functionName)?.name ?? functionName
  return Object.hasOwn(AGGREGATES, name) ? (name as AggregateName) : undefined
}

export const createAggregators = (names: readonly AggregateName[], tally: Tally): Aggregator[] =>
  names.map((name) => AGGREGATES[name](tally))
