/** The haversine term, which grows with the distance. */
export const distanceOrder = (lat, lon, fromLat, fromLon) =>
  `pow(sin(radians(${lat} - ${fromLat}) / 2), 2) + cos(radians(${lat})) * cos(radians(${fromLat})) * pow(sin(radians(${lon} - ${fromLon}) / 2), 2)`

/**
 * The number of vertices on a shortest path, or 0. It searches from both ends with one query for each level,
 * which is far faster than a recursive query. `next(side, ids)` gives the far ends of the edges at those vertices.
 */
export async function pathLength({ start, target }, next) {
  const ends = [
    ['_from', start],
    ['_to', target],
  ].map(([side, id]) => ({ side, seen: new Set([id]), level: [id] }))
  if (start === target) return [[1]]
  for (let vertices = 2; ends.every(({ level }) => level.length > 0); vertices++) {
    const [near, far] = ends.sort((a, b) => a.level.length - b.level.length)
    const found = await next(near.side, near.level)
    if (found.some((id) => far.seen.has(id))) return [[vertices]]
    near.level = found.filter((id) => near.seen.size < near.seen.add(id).size)
  }
  return [[0]]
}

export const OTHER_SIDE = { _from: '_to', _to: '_from' }
