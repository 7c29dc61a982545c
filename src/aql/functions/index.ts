import { legacyGraphFunctions } from '../graph/legacy/functions.js'
import { arrayFunctions } from './array.js'
import { bitFunctions } from './bit.js'
import { callingFunctions } from './calling.js'
import { controlFunctions } from './control.js'
import { databaseFunctions } from './database.js'
import { dateFunctions } from './date.js'
import type { AqlFunction } from './define.js'
import { documentFunctions } from './document.js'
import { encodingFunctions } from './encoding.js'
import { geoFunctions } from './geo.js'
import { hashFunctions } from './hash.js'
import { indexedFunctions } from './indexed.js'
import { numericFunctions } from './numeric.js'
import { patternFunctions } from './pattern.js'
import { setFunctions } from './set.js'
import { similarityFunctions } from './similarity.js'
import { statisticsFunctions } from './statistics.js'
import { stringFunctions } from './string.js'
import { typeFunctions } from './type.js'
import { unavailableFunctions } from './unavailable.js'
import { vectorFunctions } from './vector.js'

export { checkArgumentCount } from './calling.js'

/** Finds a built-in function by its name or an alias, in any letter case. */
export const findFunction = (name: string): AqlFunction | undefined => BY_NAME.get(name.toUpperCase())

/** Under the headings of the function list in docs/aql.md. */
export const FUNCTION_FAMILIES: Readonly<Record<string, readonly AqlFunction[]>> = {
  Arrays: arrayFunctions,
  Sets: setFunctions,
  Objects: documentFunctions,
  Strings: stringFunctions,
  Patterns: patternFunctions,
  'String similarity': similarityFunctions,
  Encodings: encodingFunctions,
  Hashes: hashFunctions,
  Numbers: numericFunctions,
  Statistics: statisticsFunctions,
  Vectors: vectorFunctions,
  Bits: bitFunctions,
  Dates: dateFunctions,
  Geo: geoFunctions,
  'Geo and fulltext indexes': indexedFunctions,
  Types: typeFunctions,
  Database: databaseFunctions,
  'Graphs, as in ArangoDB 2': legacyGraphFunctions,
  Control: [...controlFunctions, ...callingFunctions(findFunction)],
}

export const FUNCTIONS: readonly AqlFunction[] = Object.values(FUNCTION_FAMILIES).flat()

const BY_NAME = new Map(
  [...FUNCTIONS, ...unavailableFunctions].flatMap((entry) =>
    [entry.name, ...entry.aliases].map((name) => [name, entry] as const),
  ),
)

/** Every name that a query may call, aliases included. */
export const FUNCTION_NAMES: readonly string[] = [...BY_NAME.keys()]
