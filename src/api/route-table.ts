import type { Route } from './route.js'

interface Match {
  route: Route
  params: Map<string, string>
}

interface Entry {
  route: Route
  parts: string[]
}

const isLiteral = (part: string): boolean => part !== '*' && !part.startsWith(':')

/** Sorts a literal before a parameter, and a parameter before the rest of the path. */
const rankOf = ({ parts }: Entry): string =>
  parts.map((part) => (isLiteral(part) ? 'a' : part === '*' ? 'c' : 'b')).join('')

function paramsOf(parts: readonly string[], segments: readonly string[]): Map<string, string> | undefined {
  if (parts.at(-1) === '*' ? segments.length < parts.length - 1 : segments.length !== parts.length) {
    return undefined
  }
  if (parts.some((part, at) => isLiteral(part) && part !== segments[at])) return undefined
  const params = new Map<string, string>()
  parts.forEach((part, at) => {
    if (part === '*') params.set('*', segments.slice(at).join('/'))
    else if (!isLiteral(part)) params.set(part.slice(1), segments[at]!)
  })
  return params
}

/** Finds the route for a decoded path. The first two segments of each route are literal. */
export class RouteTable {
  readonly #entriesByArea = new Map<string, Entry[]>()

  constructor(routes: readonly Route[]) {
    const entries = routes.map((route) => ({ route, parts: route.path.split('/').filter(Boolean) }))
    for (const entry of entries.sort((a, b) => rankOf(a).localeCompare(rankOf(b)))) {
      const area = areaOf(entry.parts)
      this.#entriesByArea.set(area, [...(this.#entriesByArea.get(area) ?? []), entry])
    }
  }

  /** A HEAD request takes the GET route where it has none of its own. */
  match(method: string, segments: readonly string[]): Match | undefined {
    for (const { route, parts } of this.#entriesByArea.get(areaOf(segments)) ?? []) {
      const params = (route.method === method || route.method === 'ANY') && paramsOf(parts, segments)
      if (params) return { route, params }
    }
    return method === 'HEAD' ? this.match('GET', segments) : undefined
  }

  /** The methods that have a route for this path. */
  methodsFor(segments: readonly string[]): string[] {
    const entries = this.#entriesByArea.get(areaOf(segments)) ?? []
    return [
      ...new Set(entries.filter(({ parts }) => paramsOf(parts, segments)).map(({ route }) => route.method)),
    ]
  }
}

const areaOf = (segments: readonly string[]): string => `${segments[0]}/${segments[1]}`
