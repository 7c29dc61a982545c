export type Place = readonly [entry: string, position: number]

export const comparePlaces = (a: Place, b: Place): number =>
  a[0] === b[0] ? a[1] - b[1] : a[0] < b[0] ? -1 : 1

const nameOf = ([entry, position]: Place): string => `${entry}/${position}`

/** How one index differs from its snapshot. Entries are in hexadecimal. */
export class IndexChanges {
  private readonly added: Place[] = []
  private readonly removed = new Set<string>()

  add(place: Place): void {
    if (!this.removed.delete(nameOf(place))) this.added.splice(this.countBelow(place), 0, place)
  }

  remove(place: Place): void {
    const at = this.countBelow(place)
    const found = this.added[at]
    if (found && comparePlaces(found, place) === 0) this.added.splice(at, 1)
    else this.removed.add(nameOf(place))
  }

  isRemoved(place: Place): boolean {
    return this.removed.size > 0 && this.removed.has(nameOf(place))
  }

  /** The first or last `limit` added places from `start` up to, but not including, `end`. */
  addedBetween(start: Place, end: Place, limit: number, fromEnd: boolean): Place[] {
    const first = this.countBelow(start)
    const last = this.countBelow(end)
    return fromEnd
      ? this.added.slice(Math.max(first, last - limit), last)
      : this.added.slice(first, Math.min(last, first + limit))
  }

  private countBelow(place: Place): number {
    let low = 0
    let high = this.added.length
    while (low < high) {
      const middle = (low + high) >>> 1
      const candidate = this.added[middle]
      if (candidate && comparePlaces(candidate, place) < 0) low = middle + 1
      else high = middle
    }
    return low
  }
}
