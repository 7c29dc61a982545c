const DIGITS = '-_ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789'

/** How many revisions fit into one millisecond. */
const REVISIONS_PER_MILLISECOND = 2 ** 20

interface RevisionClock {
  milliseconds: number
  counter: number
}

// A revision is the 64-bit number milliseconds * 2^20 + counter in base 64. A double cannot hold it, so it
// is split after its four lowest digits: 24 bits, the counter and the lowest 4 bits of the time.
const LOW_DIGITS = 4
const LOW_MILLISECONDS = 16

function toDigits(number: number, atLeast: number): string {
  let text = ''
  for (let rest = number; rest > 0 || text.length < atLeast; rest = Math.floor(rest / 64)) {
    text = DIGITS.charAt(rest % 64) + text
  }
  return text
}

function fromDigits(text: string): number {
  let number = 0
  for (const digit of text) number = number * 64 + DIGITS.indexOf(digit)
  return number
}

export function encodeRevision(milliseconds: number, counter: number): string {
  const high = Math.floor(milliseconds / LOW_MILLISECONDS)
  const low = (milliseconds % LOW_MILLISECONDS) * REVISIONS_PER_MILLISECOND + counter
  return toDigits(high, 0) + toDigits(low, high > 0 ? LOW_DIGITS : 1)
}

export function decodeRevision(text: string): RevisionClock | undefined {
  if (!/^[-\w]{1,11}$/.test(text)) return undefined
  const high = fromDigits(text.slice(0, -LOW_DIGITS))
  const low = fromDigits(text.slice(-LOW_DIGITS))
  return {
    milliseconds: high * LOW_MILLISECONDS + Math.floor(low / REVISIONS_PER_MILLISECOND),
    counter: low % REVISIONS_PER_MILLISECOND,
  }
}
