/**
 * Judges a list-append history. A transaction is `{ id, committed, reads, appended }`: `reads` maps keys to the
 * lists that it saw, and it has appended its id to the list of each key in `appended`. `finalLists` is the
 * state after all of them. Gives one line for each anomaly.
 */
export function anomaliesOf(history, finalLists) {
  const committed = new Map(history.filter((entry) => entry.committed).map((entry) => [entry.id, entry]))
  const anomalies = []

  for (const [key, list] of Object.entries(finalLists)) {
    for (const id of list) if (!committed.has(id)) anomalies.push(`aborted write: ${id} is in ${key}`)
  }
  for (const { id, appended } of committed.values()) {
    for (const key of appended) {
      const times = finalLists[key].filter((other) => other === id).length
      if (times !== 1) anomalies.push(`lost update: ${id} is ${times} times in ${key}`)
    }
  }
  for (const { id, reads } of history) {
    const seen = new Map(Object.entries(reads).map(([key, list]) => [key, new Set(list)]))
    for (const [key, list] of Object.entries(reads)) {
      if (list.some((writer, at) => finalLists[key][at] !== writer))
        anomalies.push(`dirty read: ${id} of ${key}`)
      for (const writer of list) {
        const missed = committed.get(writer)?.appended.find((other) => seen.get(other)?.has(writer) === false)
        if (missed) anomalies.push(`read skew: ${id} saw ${writer} in ${key} but not in ${missed}`)
      }
    }
  }
  return anomalies
}
