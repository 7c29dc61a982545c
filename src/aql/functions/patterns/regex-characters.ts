/** ICU's character classes and anchors, as sources for a JavaScript expression with the `u` flag. */

export const ANY_CHARACTER = '[^]'
const LINE_END = '[\\n-\\r\\x85\\u2028\\u2029]'
const WORD_MEMBERS = '\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}\\u200c\\u200d'
const WORD = `[${WORD_MEMBERS}]`

export const DOT = `[^${LINE_END.slice(1)}`
export const LINE_BREAK = `(?:\\r\\n|${LINE_END})`
export const TEXT_START = '^'
export const TEXT_END = `(?=${LINE_BREAK}?$)`
export const START_OF_LINE = `(?<=^|${LINE_END})`
export const END_OF_LINE = `(?=$|${LINE_END})`

export const ANCHOR_ESCAPES = new Map([
  ['A', TEXT_START],
  ['Z', TEXT_END],
  ['z', '$'],
  ['b', `(?:(?<=${WORD})(?!${WORD})|(?<!${WORD})(?=${WORD}))`],
  ['B', `(?:(?<=${WORD})(?=${WORD})|(?<!${WORD})(?!${WORD}))`],
])

/** What goes between the brackets for each class escape. The upper-case letter is its complement. */
export const CLASS_ESCAPES = new Map([
  ['d', '0-9'],
  ['s', '\\p{White_Space}'],
  ['w', WORD_MEMBERS],
  ['h', '\\t\\p{Zs}'],
  ['v', LINE_END.slice(1, -1)],
])

export const CONTROL_ESCAPES = new Map([
  ['a', '\x07'],
  ['e', '\x1b'],
  ['f', '\f'],
  ['n', '\n'],
  ['r', '\r'],
  ['t', '\t'],
])

const POSIX_CLASSES = new Map([
  ['alpha', '\\p{Alphabetic}'],
  ['alnum', '\\p{Alphabetic}\\p{Nd}'],
  ['blank', '\\t\\p{Zs}'],
  ['cntrl', '\\p{Cc}'],
  ['digit', '\\p{Nd}'],
  ['graph', '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}\\p{Cf}\\p{Co}'],
  ['letter', '\\p{L}'],
  ['lower', '\\p{Lowercase}'],
  ['print', '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}\\p{Cf}\\p{Co}\\p{Zs}'],
  ['punct', '\\p{P}'],
  ['space', '\\p{White_Space}'],
  ['upper', '\\p{Uppercase}'],
  ['word', WORD_MEMBERS],
  ['xdigit', '\\p{Nd}\\p{Hex_Digit}'],
])

/** The members of a POSIX class, a Unicode property or a script. */
export function propertyMembers(name: string): string | undefined {
  if (!/^[\w=]+$/.test(name)) return undefined
  const bare = name.replace(/^Is(?=[A-Z])/, '')
  return POSIX_CLASSES.get(name.toLowerCase()) ?? [`\\p{${bare}}`, `\\p{Script=${bare}}`].find(isValidSource)
}

function isValidSource(source: string): boolean {
  try {
    return new RegExp(source, 'u').unicode
  } catch {
    return false
  }
}

export const literalSource = (character: string): string =>
  `\\u{${(character.codePointAt(0) ?? 0).toString(16)}}`
