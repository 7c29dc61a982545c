import assert from 'node:assert/strict'
import { test } from 'node:test'
import { assertClose, call, testCalls } from '#support/functions.js'
import { seededRandom } from '#support/random.js'

const WRONG_TYPE = 1542
const EARTH_AREA = 4 * Math.PI * 6_371_000 ** 2

/** Takes longitudes and latitudes in turn. */
const positions = (...numbers) => numbers.flatMap((number, at) => (at % 2 ? [] : [[number, numbers[at + 1]]]))
const ring = (...numbers) => positions(...numbers, numbers[0], numbers[1])
const box = (west, south, east, north) => ring(west, south, east, south, east, north, west, north)
const polygon = (...coordinates) => ({ type: 'Polygon', coordinates })
const line = (...numbers) => ({ type: 'LineString', coordinates: positions(...numbers) })

const square = polygon(box(0, 0, 10, 10))
const allButSquare = polygon(box(0, 0, 10, 10).toReversed())
const frame = polygon(box(0, 0, 10, 10), box(4, 4, 6, 6))
const notched = polygon(ring(0, -5, 10, -5, 10, 5, 7, 0, 5, -2, 3, 0, 0, 5))

testCalls('constructors check their geometry', [
  ['GEO_POINT', [1, 2, 3], { type: 'Point', coordinates: [1, 2, 3] }],
  ['GEO_POINT', ['1', 2], null, WRONG_TYPE],
  ['GEO_LINESTRING', [positions(1, 2)], null, WRONG_TYPE],
  ['GEO_POLYGON', [box(0, 0, 10, 10)], square],
  ['GEO_POLYGON', [positions(0, 0, 1, 0, 1, 1, 0, 1)], null, WRONG_TYPE],
  ['GEO_POLYGON', [ring(0, 0, 1, 1, 1, 0, 0, 1)], null, WRONG_TYPE],
  ['GEO_POLYGON', [ring(0, 0, 1, 0, 1, 1, 2, 1, 2, 2, 1, 1, 0, 1)], null, WRONG_TYPE],
  ['GEO_POLYGON', [[box(0, 0, 1, 1), box(5, 5, 6, 6)]], null, WRONG_TYPE],
  ['GEO_MULTIPOLYGON', [[[box(0, 0, 1, 1)], [box(1, 0, 2, 1)]]], null, WRONG_TYPE],
])

testCalls('containment', [
  ['GEO_CONTAINS', [square, [5, 5]], true],
  ['GEO_CONTAINS', [square, [-175, -5]], false],
  ['GEO_CONTAINS', [allButSquare, [5, 5]], false],
  ['GEO_CONTAINS', [allButSquare, [0, 90]], true],
  ['GEO_CONTAINS', [polygon(box(4, 47, 16, 54)), [10, 47]], false],
  ['GEO_CONTAINS', [polygon(box(4, 47, 16, 54)), [10, 54]], true],
  ['GEO_CONTAINS', [polygon(box(170, -5, -170, 5)), [180, 0]], true],
  ['GEO_CONTAINS', [polygon(ring(0, 0, 90, 0, 180, 0, -90, 0)), [33, 1]], true],
  ['GEO_CONTAINS', [frame, [5, 5]], false],
  ['GEO_CONTAINS', [frame, line(1, 1, 9, 2)], true],
  ['GEO_CONTAINS', [frame, line(1, 5, 9, 5)], false],
  ['GEO_CONTAINS', [frame, polygon(box(3, 3, 7, 7))], false],
  ['GEO_CONTAINS', [frame, polygon(box(4, 4, 6, 6))], false],
  ['GEO_CONTAINS', [notched, line(1, 0, 9, 0)], false],
  ['GEO_CONTAINS', [square, frame], true],
  ['GEO_CONTAINS', [square, allButSquare], false],
  [
    'GEO_CONTAINS',
    [{ type: 'MultiPolygon', coordinates: [[box(0, 0, 9, 9)], [box(4, 4, 6, 6)]] }, [5, 5]],
    false,
  ],
  ['GEO_CONTAINS', [line(0, 0, 1, 1), [0, 0]], null, WRONG_TYPE],
  ['IS_IN_POLYGON', [positions(0, 0, 0, 10, 5, 10, 5, 0), 4, 7], true],
  ['IS_IN_POLYGON', [positions(0, 0, 0, 10, 5, 10, 5, 0), [7, 4], true], false],
])

testCalls('intersection and equality', [
  ['GEO_INTERSECTS', [line(0, -1, 0, 1), line(-1, 0, 1, 0)], true],
  ['GEO_INTERSECTS', [line(0, -80, 0, 80), line(100, 0, -100, 0)], false],
  ['GEO_INTERSECTS', [line(-1, 0, 1, 0), [0.5, 0]], true],
  ['GEO_INTERSECTS', [frame, polygon(box(4.5, 4.5, 5.5, 5.5))], false],
  ['GEO_INTERSECTS', [polygon(box(1, 1, 2, 2)), square], true],
  ['GEO_INTERSECTS', [square, { type: 'Feature' }], null, WRONG_TYPE],
  ['GEO_EQUALS', [square, polygon(ring(10, 0, 10, 10, 0, 10, 0, 0))], true],
  ['GEO_EQUALS', [square, frame], false],
  ['GEO_EQUALS', [call('GEO_POINT', 1, 2), [1, 2]], true],
])

test('distances are between centroids, on the sphere or the ellipsoid', () => {
  const degree = (6_371_000 * Math.PI) / 180
  assertClose(call('DISTANCE', 0, 179.5, 0, -179.5), degree, 1e-6)
  assertClose(call('GEO_DISTANCE', polygon(box(-1, -1, 1, 1)), line(0, 0, 0, 2)), degree, 1e-6)
  assertClose(call('GEO_DISTANCE', [0, 0], [0, 90], 'wgs84'), 10_001_965.729, 1e-3)
  assertClose(call('GEO_DISTANCE', polygon(box(7, 50, 7.0002, 50.0002)), [7.0001, 50.0001]), 0, 0.01)
  assert.equal(call('GEO_IN_RANGE', [1, 2], [1, 2], 0, 1), true)
  assert.equal(call('GEO_IN_RANGE', [1, 2], [1, 2], 0, 1, false), false)
})

test('areas', () => {
  const octant = polygon(ring(0, 0, 90, 0, 0, 90))
  const area = (shape) => call('GEO_AREA', shape)
  assertClose(area(octant), EARTH_AREA / 8, 1)
  assertClose(call('GEO_AREA', octant, 'wgs84'), 510_065_621_724_088 / 8, 10)
  assertClose(area(square) + area(allButSquare), EARTH_AREA, 1)
  assertClose(area(frame) + area(polygon(box(4, 4, 6, 6))), area(square), 1)
  assertClose(area(polygon(box(0, 0, 1e-5, 1e-5))), 1.2364, 1e-4)
})

test('small polygons hold the points that they hold in the plane', () => {
  const random = seededRandom(4)
  for (let round = 0; round < 100; round++) {
    const [x, y, size] = [random.below(340) - 170, random.below(140) - 70, 10 ** -(4 + random.below(2))]
    const around = (angle, distance) => [
      x + size * distance * Math.cos(angle),
      y + size * distance * Math.sin(angle),
    ]
    const corners = Array.from({ length: 12 }, (_, at) => around((at * Math.PI) / 6, 0.2 + random.next()))
    const star = polygon([...corners, corners[0]])
    for (let probe = 0; probe < 20; probe++) {
      const point = around(random.next() * 7, random.next())
      assert.equal(call('GEO_CONTAINS', star, point), call('IS_IN_POLYGON', corners, point), `round ${round}`)
    }
  }
})
