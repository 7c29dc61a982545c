import { isObject, setAttribute } from './value.js'

interface MergeOptions {
  /** With false, a null in the patch removes the attribute. */
  keepNull?: boolean | undefined
  /** With false, an object in the patch replaces the old one instead of being merged into it. */
  mergeObjects?: boolean | undefined
}

/** Applies a patch as UPDATE does, without changing either argument. */
export function mergeObjects<T>(
  base: Record<string, T>,
  patch: Record<string, T>,
  options: MergeOptions = {},
): Record<string, T> {
  const merged = { ...base }
  for (const name of Object.keys(patch)) {
    const value = patch[name] as T
    if (value === undefined) continue
    if (value === null && options.keepNull === false) {
      delete merged[name]
    } else if (isObject(value)) {
      const old = options.mergeObjects !== false && Object.hasOwn(base, name) ? base[name] : undefined
      setAttribute(merged, name, mergeObjects(isObject(old) ? old : {}, value, options) as T)
    } else {
      setAttribute(merged, name, value)
    }
  }
  return merged
}
