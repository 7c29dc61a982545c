const CELLS_PER_CHECKPOINT = 100_000

/**
 * Edits are insertions, deletions, substitutions and swaps of two neighbours. `checkpoint` is called now and
 * then, and may throw to stop the work.
 */
export function editDistance<T>(a: ArrayLike<T>, b: ArrayLike<T>, checkpoint?: () => void): number {
  const rowsPerCheckpoint = Math.ceil(CELLS_PER_CHECKPOINT / (b.length + 1))
  let twoAbove: number[] = []
  let above = Array.from({ length: b.length + 1 }, (_, column) => column)
  for (let i = 0; i < a.length; i++) {
    if (i % rowsPerCheckpoint === 0) checkpoint?.()
    const row = [i + 1]
    for (let j = 0; j < b.length; j++) {
      const substituted = (above[j] ?? 0) + (a[i] === b[j] ? 0 : 1)
      const swapped =
        i > 0 && j > 0 && a[i] === b[j - 1] && a[i - 1] === b[j] ? (twoAbove[j - 1] ?? 0) + 1 : Infinity
      row.push(Math.min(substituted, swapped, (above[j + 1] ?? 0) + 1, (row[j] ?? 0) + 1))
    }
    twoAbove = above
    above = row
  }
  return above[b.length] ?? 0
}
