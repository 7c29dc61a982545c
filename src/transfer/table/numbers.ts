export type DecimalMark = '.' | ','

/** Digits that arithmetic would spoil: a postal code or an id with a zero in front, or a phone number. */
const CODE = /^(0\d+|\+\d{7,})$/
const INTEGER = /^[-+−]?\d+$/
const MAY_BE_NUMBER = /^[-+−]?[.,]?\d/

function spelling(mark: string, thousands: string): RegExp {
  const grouped = `[1-9]\\d{0,2}(?:[${thousands}'’\u00a0\u202f]\\d{3})+`
  return new RegExp(`^[-+−]?(?:0|[1-9]\\d*|${grouped}|(?=[${mark}]))(?:[${mark}]\\d+)?(?:[eE][-+]?\\d+)?$`)
}

const SPELLINGS: Record<DecimalMark, RegExp> = { '.': spelling('.', ','), ',': spelling(',', '.') }

/** Undefined if the text is no number with this mark. An integer beyond 2^53 is a bigint. */
export function parseNumber(text: string, mark: DecimalMark): number | bigint | undefined {
  if (!MAY_BE_NUMBER.test(text) || !SPELLINGS[mark].test(text)) return undefined
  const bare = text.replace('−', '-').replace(mark === '.' ? /[^-+\d.eE]/g : /[^-+\d,eE]/g, '')
  const number = Number(bare.replace(',', '.'))
  const whole = bare.replace(/[.,]0+$/, '')
  if (!Number.isSafeInteger(number) && INTEGER.test(whole)) return BigInt(whole)
  return Number.isFinite(number) ? number : undefined
}

/**
 * - `plain`: the same number with either mark, such as 12
 * - `.` or `,`: a number with that decimal mark only, such as 12.5 or 1.234,5
 * - `either`: another number with each mark, such as 1.234
 * - `grouped`: thousands and no fraction, such as 1.234.567, which a version or an address can look like too
 */
export type Shape = 'plain' | DecimalMark | 'either' | 'grouped' | 'code' | 'text'

export function shapeOf(text: string): Shape {
  if (!MAY_BE_NUMBER.test(text)) return 'text'
  if (CODE.test(text)) return 'code'
  if (INTEGER.test(text)) return 'plain'
  const [withPoint, withComma] = [parseNumber(text, '.'), parseNumber(text, ',')]
  if (withPoint === withComma) return withPoint === undefined ? 'text' : 'plain'
  if (withPoint !== undefined && withComma !== undefined) return 'either'
  const mark = withPoint === undefined ? ',' : '.'
  return text.includes(mark) ? mark : 'grouped'
}
