import { runInThisContext } from 'node:vm'
import { isAql } from './entries.js'
import type { Session } from './session.js'

const AQL_KEYWORDS =
  `AGGREGATE ALL_SHORTEST_PATHS COLLECT DISTINCT FILTER FOR GRAPH INBOUND INSERT INTO K_PATHS
  K_SHORTEST_PATHS LET LIMIT OPTIONS OUTBOUND PRUNE REMOVE REPLACE RETURN SHORTEST_PATH SORT UPDATE UPSERT WINDOW WITH`.split(
    /\s+/,
  )

const collectionNames = (session: Session): string[] =>
  session.database.collections().map((collection) => collection.info().name)

const aqlWords = (session: Session): string[] => [
  ...AQL_KEYWORDS,
  ...collectionNames(session),
  ...session.database.queries.builtinFunctions().map(({ name }) => `${name as string}(`),
]

function propertyNames(value: unknown): string[] {
  const names: string[] = []
  for (
    let object: unknown = Object(value);
    object && object !== Object.prototype;
    object = Object.getPrototypeOf(object)
  ) {
    if (!Array.isArray(object) || object === Array.prototype)
      names.push(...Object.getOwnPropertyNames(object))
  }
  return names.filter((name) => name !== 'constructor')
}

/** Only names joined by dots are evaluated, so completion calls nothing. */
function membersOf(owner: string, session: Session): string[] {
  if (owner === '') return [...propertyNames(globalThis), ...AQL_KEYWORDS]
  const names = propertyNames(runInThisContext(owner))
  return owner === 'db' ? [...collectionNames(session), ...names] : names
}

/** For readline: the candidates, and the part of `entry` that they replace. */
export function complete(entry: string, session: Session): [string[], string] {
  const [, owner = '', typed = ''] =
    /(?:(?<![\w$.])([a-z_$][\w$]*(?:\.[a-z_$][\w$]*)*)\.)?([\w$]*)$/i.exec(entry) ?? []
  try {
    const words = session.run(() => (isAql(entry) ? aqlWords(session) : membersOf(owner, session)))
    return [[...new Set(words.filter((word) => word.startsWith(typed)))].sort(), typed]
  } catch {
    // An unknown name, or a server that is away, completes to nothing.
    return [[], typed]
  }
}
