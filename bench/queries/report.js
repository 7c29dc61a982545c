import { geometricMean, median } from '../support/statistics.js'
import { printTable, ratio, withSpread } from '../support/table.js'

const MODES = { cold: 'cold', repeated: 'repeated', written: 'with a write in between' }
const PEERS = ['SQLite', 'PostgreSQL']

const timesOf = (samples, side) => samples.map((times) => times[side])

/** How many times faster Reynard is than the faster peer. */
function advantage(samples) {
  const peers = PEERS.filter((side) => side in samples[0]).map((side) => median(timesOf(samples, side)))
  return Math.min(...peers) / median(timesOf(samples, 'Reynard'))
}

export function printResults({ size, results }) {
  const sides = Object.keys(results[0].cold[0])
  for (const [mode, title] of Object.entries(MODES)) {
    const rows = results.map((result) => [
      result.name,
      ...sides.map((side) => (side in result[mode][0] ? withSpread(timesOf(result[mode], side)) : '')),
      ratio(advantage(result[mode])),
    ])
    const mean = geometricMean(results.map((result) => advantage(result[mode])))
    printTable(
      [`${size.toLocaleString('en-US')}, ${title} (ms)`, ...sides, 'Ratio'],
      [...rows, ['geometric mean', ...sides.map(() => ''), ratio(mean)]],
    )
  }
}

export function printGrowth(small, large) {
  const sides = Object.keys(small.results[0].cold[0])
  const growth = (position, side) =>
    median(timesOf(large.results[position].written, side)) /
    median(timesOf(small.results[position].written, side))
  printTable(
    [`Time for ${large.size / small.size} times the data`, ...sides],
    small.results.map(({ name, kind }, position) => [
      `${name} (${kind})`,
      ...sides.map((side) =>
        side in small.results[position].written[0] ? ratio(growth(position, side)) : '',
      ),
    ]),
  )
}
