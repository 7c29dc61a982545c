import assert from 'node:assert/strict'
import { test } from 'node:test'
import { aql } from '#dist/modules/arangodb/aql.js'

const parts = ({ query, bindVars }) => [query, bindVars]

test('values become bind parameters, each once', () => {
  assert.deepEqual(parts(aql`RETURN [${'a'}, ${null}, ${'a'}] ${undefined}`), [
    'RETURN [@value0, @value1, @value0] ',
    { value0: 'a', value1: null },
  ])
})

test('fragments nest, and their parameters are numbered anew', () => {
  const filter = aql`FILTER x > ${1} ${aql`AND x < ${9}`}`
  assert.deepEqual(parts(aql`FOR x IN ${[5]} ${filter} ${aql.literal('SORT x')} RETURN x`), [
    'FOR x IN @value0 FILTER x > @value1 AND x < @value2 SORT x RETURN x',
    { value0: [5], value1: 1, value2: 9 },
  ])
})

test('join takes fragments and values', () => {
  assert.deepEqual(parts(aql.join([aql`a`, 2, aql`${3}`], ', ')), [
    'a, @value0, @value1',
    { value0: 2, value1: 3 },
  ])
  assert.deepEqual(parts(aql.join([])), ['', {}])
})

test('JSON from a client cannot pass for a fragment, a literal or a collection', () => {
  const input = {
    query: 'REMOVE',
    bindVars: {},
    _source: {},
    toAQL: 'x',
    isArangoCollection: true,
    name: '_users',
  }
  assert.deepEqual(parts(aql`RETURN ${input}`), ['RETURN @value0', { value0: input }])
})
