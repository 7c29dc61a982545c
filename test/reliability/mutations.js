/** The numbers of the errors that stand for a fault of ours, which no input may bring about. */
export const INTERNAL_ERRORS = new Set([4, 2200])

const TEXTS = [
  '',
  ' ',
  '\0',
  '\\',
  '"',
  "'",
  '`',
  '´',
  '/',
  '..',
  '%',
  '%zz',
  '%00',
  '\r\n',
  '\n',
  ',',
  ';',
  '@',
  '@@',
  '*',
  '[',
  ']',
  '{',
  '}',
  '(',
  ')',
  ':',
  '?',
  '.',
  '-',
  '\ud800',
  '😀',
  'é',
  '__proto__',
  'constructor',
  '1e999',
  '-1',
  '99999999999999999999',
]

const VALUES = [
  null,
  true,
  false,
  0,
  -1,
  0.5,
  2 ** 53,
  1e300,
  [],
  [null],
  [[]],
  [{}],
  {},
  { _key: 1 },
  ...TEXTS,
]

/** A few cuts, repeats and insertions. `words` are inserted as well as awkward characters. */
export function mutateText(random, original, words = TEXTS) {
  let text = original
  for (let edits = 1 + random.below(3); edits > 0; edits--) {
    const start = random.below(text.length + 1)
    const end = Math.min(text.length, start + random.pick([0, 0, 1, 2, 8, 40]))
    const insertion = random.pick([
      '',
      random.pick(TEXTS),
      random.pick(words),
      text.slice(start, end).repeat(2),
    ])
    text = text.slice(0, start) + insertion + text.slice(end)
  }
  return text
}

export function mutateBytes(random, original) {
  const bytes = Buffer.from(original)
  for (let edits = 1 + random.below(4); edits > 0; edits--) {
    bytes[random.below(bytes.length)] = random.pick([0, 0xff, random.below(256)])
  }
  return random.chance(0.2) ? bytes.subarray(0, random.below(bytes.length)) : bytes
}

/** The same JSON value with one part replaced or left out. */
export function mutateValue(random, value) {
  const names = typeof value === 'object' && value !== null ? Object.keys(value) : []
  if (names.length === 0 || random.chance(0.1)) {
    return typeof value === 'string' && random.chance(0.5) ? mutateText(random, value) : random.pick(VALUES)
  }
  const name = random.pick(names)
  const copy = Array.isArray(value) ? [...value] : { ...value }
  copy[name] = random.chance(0.1) ? undefined : mutateValue(random, value[name])
  return copy
}
