import { COLLATION_VERSION } from '../values/collation.js'
import { arangoError } from '../values/errors.js'

export const incompatibleFormat = (
  place: string,
  found: { format: number; collation: number },
  knownFormat: number,
): Error =>
  arangoError(
    'INCOMPATIBLE_VERSION',
    `${place} has format ${found.format} and collation ${found.collation}, but this version of Reynard ` +
      `reads format ${knownFormat} and collation ${COLLATION_VERSION}`,
  )
