import assert from 'node:assert/strict'
import { test } from 'node:test'
import { checkArgumentCount, findFunction } from '#dist/aql/functions/index.js'
import { errorNumOf } from '#dist/values/errors.js'

/** Calls a built-in function outside a query. `limits` replaces parts of its context. */
export function callWith(limits, name, ...args) {
  const warnings = []
  const warn = (error) => {
    warnings.push(errorNumOf(error))
    return null
  }
  const entry = findFunction(name)
  checkArgumentCount(entry, args.length)
  return { value: entry.call({ warn, checkpoint() {}, reserve() {}, ...limits }, args), warnings }
}

export const call = (name, ...args) => callWith({}, name, ...args).value

/** One test of rows `[name, arguments, result, warning?]`. */
export function testCalls(title, rows) {
  test(title, () => {
    for (const [name, args, value, ...warnings] of rows) {
      const before = JSON.stringify(args)
      assert.deepEqual(callWith({}, name, ...args), { value, warnings }, `${name} of ${before}`)
      assert.equal(JSON.stringify(args), before, `${name} changed its arguments`)
    }
  })
}

export function assertClose(actual, expected, tolerance) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`)
}
