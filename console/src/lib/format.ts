export const formatNumber = (value: number): string =>
  value.toLocaleString('en', { maximumFractionDigits: 2 })

export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${formatNumber(count)} ${count === 1 ? noun : plural}`

export function formatSeconds(seconds: number): string {
  const rounded = (value: number): string => value.toLocaleString('en', { maximumSignificantDigits: 3 })
  if (seconds >= 120) return `${rounded(seconds / 60)} min`
  if (seconds >= 1) return `${rounded(seconds)} s`
  return seconds >= 0.001 ? `${rounded(seconds * 1000)} ms` : `${Math.round(seconds * 1e6)} µs`
}

export const formatTime = (time: number | string): string =>
  new Date(time).toLocaleString(undefined, {
    month: 'short',
    day: 'numeric',
    hour: '2-digit',
    minute: '2-digit',
    second: '2-digit',
    hourCycle: 'h23',
  })

export const shortened = (text: string, length: number): string =>
  text.length > length ? `${text.slice(0, length - 1)}…` : text

export const sum = (numbers: number[]): number => numbers.reduce((total, each) => total + each, 0)

export const listOf = (commaSeparated: string): string[] =>
  commaSeparated
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean)

/** Puts an apostrophe before what a spreadsheet would run, which may be in full width or follow spaces. */
export const withoutFormula = (cell: string): string => cell.replace(/^(?=\s*[=+\-@＝＋－＠]|[\t\r\n])/, "'")
