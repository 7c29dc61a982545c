/** A cache that starts afresh when it is full. That costs less than keeping track of what was used last. */
export class BoundedMap<Key, Entry> extends Map<Key, Entry> {
  constructor(private readonly capacity: number) {
    super()
  }

  override set(key: Key, entry: Entry): this {
    if (this.size >= this.capacity && !this.has(key)) this.clear()
    return super.set(key, entry)
  }
}
