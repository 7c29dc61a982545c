import type { Declarations } from './endpoint.js'
import type { PathPattern, Segment } from './path.js'
import type { Middleware, MountEntry, RouteEntry, Router } from './router.js'

/** One stop on a request's way to its handler: a router, a mount, a middleware or the route itself. */
export interface Layer {
  readonly declared: Declarations
  readonly middleware?: Middleware
  /** A middleware's path from the service's root. */
  readonly path?: readonly Segment[]
  /** Whether only some of the route's paths lie under `path`. */
  readonly conditional?: boolean
}

/** A route with all that the routers around it add. */
export interface FlatRoute {
  readonly entry: RouteEntry
  /** From the service's root. */
  readonly path: PathPattern
  /** The mounts that lead to the route, outermost first. */
  readonly mounts: readonly MountEntry[]
  /** Outermost first. The last is the route's own. */
  readonly layers: readonly Layer[]
  readonly precedence: readonly number[]
}

interface Position {
  readonly prefix: readonly Segment[]
  readonly mounts: readonly MountEntry[]
  readonly layers: readonly Layer[]
  readonly precedence: readonly number[]
}

// Within a router, a literal segment goes before a parameter, and that before a wildcard or a
// child router. Only among equals does the order of definition count.
const RANK = { end: 0, literal: 1, parameter: 2, rest: 3 }

/** Every route under a router, in the order of definition. */
export function flatten(root: Router): FlatRoute[] {
  return routesOf(root, { prefix: [], mounts: [], layers: [], precedence: [] })
}

export function byPrecedence({ precedence: a }: FlatRoute, { precedence: b }: FlatRoute): number {
  const index = a.findIndex((rank, at) => rank !== b[at])
  return (a[index] ?? 0) - (b[index] ?? 0)
}

function routesOf(router: Router, at: Position): FlatRoute[] {
  if (at.layers.some((layer) => layer.declared === router.declared)) {
    throw new TypeError('A router cannot be mounted inside itself')
  }
  const shared = [...at.layers, { declared: router.declared }, ...middlewareOf(router, at.prefix)]

  return router.entries.flatMap((entry, order): FlatRoute[] => {
    if (entry.kind === 'middleware') return []
    const segments = [...at.prefix, ...entry.path.segments]
    const layers = [...shared, { declared: entry.endpoint.declared }]
    const ending = entry.kind === 'mount' || entry.path.wildcard ? RANK.rest : RANK.end
    const precedence = [...at.precedence, ...entry.path.segments.map(({ kind }) => RANK[kind]), ending, order]
    if (entry.kind === 'mount') {
      return routesOf(entry.router, { prefix: segments, mounts: [...at.mounts, entry], layers, precedence })
    }
    const path = { segments, wildcard: entry.path.wildcard }
    return [
      { entry, path, mounts: at.mounts, layers: layers.flatMap((layer) => along(path, layer)), precedence },
    ]
  })
}

/** Middleware with a shorter path runs first. */
function middlewareOf(router: Router, prefix: readonly Segment[]): Layer[] {
  return router.entries
    .filter((entry) => entry.kind === 'middleware')
    .sort((a, b) => a.path.segments.length - b.path.segments.length)
    .map(({ endpoint, middleware, path }) => ({
      declared: endpoint.declared,
      middleware,
      path: [...prefix, ...path.segments],
    }))
}

/** The layer as it applies to a route, or nothing if no request to the route passes it. */
function along(route: PathPattern, layer: Layer): Layer[] {
  let conditional = false
  for (const [index, wanted] of (layer.path ?? []).entries()) {
    const actual = route.segments[index]
    if (!actual && !route.wildcard) return []
    if (wanted.kind === 'literal' && actual?.kind === 'literal' && actual.text !== wanted.text) return []
    if (!actual || (wanted.kind === 'literal' && actual.kind === 'parameter')) conditional = true
  }
  return [{ ...layer, conditional }]
}

/** Merges one kind of declaration along a route: an inner one overrides an outer one. */
export function inherited<K, V>(
  layers: readonly Layer[],
  pick: (declared: Declarations) => ReadonlyMap<K, V>,
): Map<K, V> {
  return new Map(layers.flatMap(({ declared }) => [...pick(declared)]))
}

export const withoutMiddleware = (layers: readonly Layer[]): Layer[] =>
  layers.filter((layer) => !layer.middleware)
