import type { FlatRoute } from './flatten.js'
import { formatPath } from './path.js'
import { withQuery } from './query-string.js'

/**
 * Finds a route by name, looking in the router of `from` first and then further and further out.
 * A router that was mounted with a name puts it, and a dot, before the names of its routes.
 */
export function findNamed(routes: readonly FlatRoute[], name: string, from?: FlatRoute): FlatRoute {
  const mounts = from?.mounts ?? []
  for (let depth = mounts.length; depth >= 0; depth--) {
    const scope = mounts.slice(0, depth)
    const found = routes.find(
      (route) =>
        scope.every((mount, index) => route.mounts[index] === mount) && nameAt(route, depth) === name,
    )
    if (found) return found
  }
  throw new Error(`No route is named "${name}"`)
}

export function nameAt({ mounts, entry }: FlatRoute, depth: number): string | undefined {
  if (entry.name === undefined) return undefined
  return [...mounts.slice(depth).flatMap((mount) => mount.name ?? []), entry.name].join('.')
}

/** The path from the service's root. What `params` holds beyond path parameters goes in the query. */
export function pathTo(route: FlatRoute, params: object, fallbacks: object = {}, suffix = ''): string {
  const query = new Map(Object.entries(params).filter(([, value]) => value !== undefined))
  const values = new Map<string, unknown>([...Object.entries(fallbacks), ...query])
  const path = formatPath(route.path.segments, (name) => {
    if (!values.has(name))
      throw new Error(`The route "${route.entry.name}" needs the path parameter "${name}"`)
    query.delete(name)
    return encodeURIComponent(String(values.get(name)))
  })
  const rest = route.path.wildcard && suffix ? `/${suffix.replace(/^\//, '')}` : ''
  return withQuery(rest && path === '/' ? rest : path + rest, Object.fromEntries(query))
}
