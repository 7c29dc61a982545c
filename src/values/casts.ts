import { isObject, type Value } from './value.js'

const DECIMAL = /^[ \t\r\n\f]*[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?[ \t\r\n\f]*$/i

export const toBool = (value: Value): boolean => Boolean(value)

export function toNumber(value: Value): number {
  if (typeof value === 'number') return value
  if (typeof value === 'string') {
    const number = DECIMAL.test(value) ? Number(value) : 0
    return Number.isFinite(number) ? number : 0
  }
  if (Array.isArray(value)) return value.length === 1 ? toNumber(value[0] ?? null) : 0
  return value === true ? 1 : 0
}

export function toText(value: Value): string {
  if (typeof value === 'string') return value
  return value === null ? '' : JSON.stringify(value)
}

export function toArray(value: Value): Value[] {
  if (Array.isArray(value)) return value
  if (value === null) return []
  return isObject(value) ? Object.values(value) : [value]
}
