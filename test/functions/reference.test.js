import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { test } from 'node:test'
import { PAGE, withCurrentList } from '../../scripts/list-functions.js'

test('the function list in docs/aql.md is current', () => {
  const page = readFileSync(PAGE, 'utf8')
  assert.equal(page, withCurrentList(page), 'run `node scripts/list-functions.js`')
})
