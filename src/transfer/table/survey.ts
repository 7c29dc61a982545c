import { shapeOf, type Shape } from './numbers.js'
import type { Row } from './rows.js'

export interface Sighting {
  line: number
  text: string
  count: number
}

const NUMBER_SHAPES: readonly Shape[] = ['plain', '.', ',', 'either', 'grouped']

const MISSING = /^(null)?$/i

/** How often each shape of value occurs in a column, and where first. */
export class ShapeCounts {
  readonly #sightings = new Map<Shape, Sighting>()

  add(text: string, line: number): void {
    if (MISSING.test(text)) return
    const shape = shapeOf(text)
    const sighting = this.#sightings.get(shape)
    if (sighting) sighting.count++
    else this.#sightings.set(shape, { line, text, count: 1 })
  }

  first(shape: Shape): Sighting | undefined {
    return this.#sightings.get(shape)
  }

  sightings(): Sighting[] {
    return [...this.#sightings.values()]
  }

  get isEmpty(): boolean {
    return this.#sightings.size === 0
  }

  get numbers(): number {
    return NUMBER_SHAPES.reduce((sum, shape) => sum + (this.first(shape)?.count ?? 0), 0)
  }

  get isMostlyNumbers(): boolean {
    return this.numbers > 0 && this.numbers >= (this.first('text')?.count ?? 0)
  }
}

/** What a first reading of all rows has shown. */
export class Survey {
  readonly #columns: { bare: ShapeCounts; inQuotes: ShapeCounts }[] = []
  /** Some programs quote every field, and then quotes say nothing about a value's type. */
  quotesEverything: boolean
  lastRow: Row | undefined

  constructor(header: Row) {
    this.quotesEverything = header.cells.every((_, index) => header.inQuotes[index])
  }

  add(row: Row): void {
    this.lastRow = row
    row.cells.forEach((cell, index) => {
      if (cell === '') return
      if (!row.inQuotes[index]) this.quotesEverything = false
      const column = this.column(index)
      ;(row.inQuotes[index] ? column.inQuotes : column.bare).add(cell, row.line)
    })
  }

  column(index: number): { bare: ShapeCounts; inQuotes: ShapeCounts } {
    return (this.#columns[index] ??= { bare: new ShapeCounts(), inQuotes: new ShapeCounts() })
  }

  /** The values of a column whose type is not fixed by quotes. */
  untyped(index: number): ShapeCounts {
    return this.column(index)[this.quotesEverything ? 'inQuotes' : 'bare']
  }
}
