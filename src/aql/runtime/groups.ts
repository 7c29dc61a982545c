import { ValueMap, ValueSet } from '../../values/value-map.js'
import type { Value } from '../../values/value.js'
import { createAggregators, type AggregateName, type Aggregator } from './aggregates.js'
import type { Run } from './run.js'
import { Tally } from './tally.js'

const ENTRY_BYTES = 48

/** For each key but the last, a map of the next level. */
type Level = ValueMap<Level | Aggregator[]>

/** The groups of a COLLECT. Without keys there is one group, even of no rows. */
export class Groups {
  readonly root: Level = new ValueMap()
  readonly #groups: { keys: Value[]; aggregators: Aggregator[] }[] = []
  readonly #keyTally: Tally
  readonly #memberTally: Tally

  constructor(
    run: Run,
    private readonly names: readonly AggregateName[],
  ) {
    this.#keyTally = new Tally(run, ENTRY_BYTES * (2 + names.length))
    this.#memberTally = new Tally(run)
  }

  /** Starts a group that the compiled code has not found under `root`. */
  start(keys: Value[]): Aggregator[] {
    const aggregators = createAggregators(this.names, this.#memberTally)
    this.#keyTally.add(keys)
    this.#groups.push({ keys, aggregators })
    let level = this.root
    keys.forEach((key, position) => {
      if (position === keys.length - 1) return level.set(key, aggregators)
      if (!level.has(key)) level.set(key, new ValueMap())
      level = level.get(key) as Level
    })
    return aggregators
  }

  /** Each row has the keys, then the results. */
  finish(): Value[][] {
    this.#keyTally.release()
    this.#memberTally.release()
    return this.#groups.map(({ keys, aggregators }) => [
      ...keys,
      ...aggregators.map((aggregator) => aggregator.result()),
    ])
  }
}

/** The values that RETURN DISTINCT has seen. */
export class Seen {
  readonly #values = new ValueSet()
  readonly #tally: Tally

  constructor(run: Run) {
    this.#tally = new Tally(run, ENTRY_BYTES)
  }

  isNew(value: Value): boolean {
    if (this.#values.has(value)) return false
    this.#tally.add(value)
    return this.#values.add(value)
  }

  finish(): void {
    this.#tally.release()
  }
}

const NO_ROWS: Value[][] = []

/** The table of a hash join. It is held until the query ends, or until the same join builds another. */
export class JoinTable {
  readonly #rows = new ValueMap<Value[][]>()
  readonly #tally: Tally

  constructor(run: Run, place: number) {
    this.#tally = (run.caches[place] ??= new Tally(run, ENTRY_BYTES)) as Tally
    this.#tally.release()
  }

  /** A row starts with its key. */
  add(row: Value[]): void {
    const key = row[0] ?? null
    this.#tally.add(row)
    const rows = this.#rows.get(key)
    if (rows) rows.push(row)
    else this.#rows.set(key, [row])
  }

  rowsOf(key: Value): Value[][] {
    return this.#rows.get(key) ?? NO_ROWS
  }
}
