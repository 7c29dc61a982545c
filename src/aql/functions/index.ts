import type { AqlFunction } from './define.js'
import { patternFunctions } from './pattern.js'

export { matchesLike } from './patterns/like.js'
export { matchesRegex } from './pattern.js'

export const FUNCTION_FAMILIES: Readonly<Record<string, readonly AqlFunction[]>> = {
  Patterns: patternFunctions,
}

export const FUNCTIONS: readonly AqlFunction[] = Object.values(FUNCTION_FAMILIES).flat()

const BY_NAME = new Map(
  FUNCTIONS.flatMap((entry) => [entry.name, ...entry.aliases].map((name) => [name, entry] as const)),
)

/** Every name that a query may call, aliases included. */
export const FUNCTION_NAMES: readonly string[] = [...BY_NAME.keys()]

/** Finds a built-in function by its name or an alias, in any letter case. */
export const findFunction = (name: string): AqlFunction | undefined => BY_NAME.get(name.toUpperCase())
