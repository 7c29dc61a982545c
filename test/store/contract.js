import assert from 'node:assert/strict'
import { after, before, describe, test } from 'node:test'
import { Overlay } from '#dist/store/overlay/overlay.js'
import { ALL_ENTRIES, documentPages, indexRows, toHex } from '#dist/store/pages.js'
import { PRIMARY_INDEX } from '#dist/store/store.js'
import { compareValues } from '#dist/values/compare.js'
import { encodeKey, keyAfterPrefix } from '#dist/values/index-key.js'
import { getPath } from '#dist/values/value.js'
import { seededRandom } from '#support/random.js'

const DATABASE = 1
const LONG = 'x'.repeat(3000)
const VALUES = [
  null,
  false,
  true,
  -1,
  0,
  2,
  2.5,
  1e21,
  '',
  'a',
  'B',
  'é',
  '\0',
  '\\u0000',
  '\ud800',
  [],
  [1],
  { b: 1, a: 2 },
]
const INDEXED = [...VALUES, ...['a', 'b', 'c', 'd'].map((end) => LONG + end)]

const COMPARISONS = {
  '==': (order) => order === 0,
  '!=': (order) => order !== 0,
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
}

/** What every store must do. `openFolder` gives an empty StoreFolder. */
export function storeContract(name, openFolder) {
  describe(`the store contract on ${name}`, () => {
    let folder, release, store, other
    let lastId = 10

    before(() => {
      folder = openFolder()
      release = folder.acquire({ onChange() {}, onError() {} })
      store = folder.create(DATABASE, 'contract')
      other = folder.open(DATABASE)
    })
    after(() => {
      store.close()
      other.close()
      release()
      folder.close()
    })

    function transact(action) {
      store.beginWrite({ mode: 'schema', collections: [], lockTimeout: 10 })
      try {
        action()
        store.commit()
      } finally {
        store.rollback()
      }
    }

    /** A collection with one index, over `value`. */
    function newCollection(partitions = 1) {
      const [id, index] = [++lastId, ++lastId]
      transact(() => {
        store.createCollection(id, { name: `c${id}`, partitions })
        store.createIndex(index, false)
      })
      const entriesOf = (json) => (json ? [{ index, bytes: encodeKey([JSON.parse(json).value]) }] : [])
      /** An undefined value removes the document. */
      const put = (writer, key, value) => {
        const [row] = writer.get(id, [key])
        const json = value === undefined ? undefined : JSON.stringify({ _key: key, value })
        if (!row && !json) return
        writer.write(id, [
          {
            key,
            position: row?.[0],
            json,
            removedEntries: entriesOf(row?.[1]),
            addedEntries: entriesOf(json),
          },
        ])
      }
      const keys = (reader) => [...documentPages(reader, id)].flat().map(([, json]) => JSON.parse(json)._key)
      return { id, index, put, keys }
    }

    test('a commit is seen by others, and a rolled-back write leaves nothing behind', () => {
      const { id, index, put, keys } = newCollection()
      transact(() => put(store, 'kept', 1))
      const attempt = () => {
        put(store, 'lost', 2)
        put(store, 'kept', undefined)
        assert.deepEqual([keys(store), keys(other)], [['lost'], ['kept']])
        throw new Error('undo')
      }
      assert.throws(() => transact(attempt), /undo/)
      assert.deepEqual(
        [keys(other), other.state(id).count, other.indexFigures(index).entries],
        [['kept'], 1, 1],
      )
    })

    test('a snapshot outlasts later commits, a truncation and the end of its collection', () => {
      const { id, index, put, keys } = newCollection()
      transact(() => put(store, 'a', 1))
      other.beginRead()
      other.schemaVersion()
      transact(() => put(store, 'b', 1))
      transact(() => [store.clearCollection(id), store.clearIndex(index)])
      assert.deepEqual([keys(store), store.state(id).count], [[], 0])
      transact(() => [store.dropIndex(index), store.dropCollection(id)])
      assert.deepEqual([keys(other), other.state(id).count], [['a'], 1])
      other.rollback()
    })

    test('a savepoint takes back documents, entries, state and log', () => {
      const { id, index, put, keys } = newCollection()
      transact(() => {
        put(store, 'a', 1)
        store.raiseLastKey(id, 5)
        const step = () => {
          put(store, 'b', 2)
          store.savepoint(() => put(store, 'a', undefined))
          store.raiseLastKey(id, 9)
          store.appendLog(id, '"lost"')
          throw new Error('undo')
        }
        assert.throws(() => store.savepoint(step), /undo/)
        store.savepoint(() => put(store, 'c', 3))
        store.raiseLastKey(id, 2)
        store.setRevision(id, 'r')
        assert.equal(store.appendLog(id, '"kept"'), 1)
      })
      assert.deepEqual(keys(other), ['a', 'c'])
      assert.deepEqual(other.state(id), { count: 2, lastKey: 5, revision: 'r' })
      assert.equal(other.indexFigures(index).entries, 2)
      assert.deepEqual(other.readLog(id, 0, 9), [{ sequence: 1, json: '"kept"' }])
    })

    test('the log is numbered without gaps, also after it was trimmed', () => {
      const { id } = newCollection()
      transact(() => [1, 2, 3].forEach((n) => store.appendLog(id, String(n))))
      transact(() => [store.trimLog(id, 3), store.appendLog(id, '4')])
      assert.deepEqual(
        other.readLog(id, 0, 9).map(({ sequence }) => sequence),
        [3, 4],
      )
      assert.equal(other.logEnd(id), 4)
    })

    test('the schema has a version that each write raises', () => {
      const version = other.schemaVersion()
      transact(() => store.writeSchema('{"é":1}'))
      assert.deepEqual({ ...other.readSchema() }, { version: version + 1, text: '{"é":1}' })
    })

    test('the longest keys are stored and ordered', () => {
      const { id, put } = newCollection()
      const keys = ['a', 'B', '%'].map((letter) => letter.repeat(254))
      transact(() => keys.forEach((key) => put(store, key, 1)))
      const rows = [...indexRows(other, { collection: id, index: PRIMARY_INDEX, ranges: [ALL_ENTRIES] })]
      assert.deepEqual(
        rows.map(([, json]) => JSON.parse(json)._key),
        keys.sort(compareValues),
      )
    })

    test('hints never cost a scan a document or an attribute that it needs', () => {
      const { id, put } = newCollection()
      transact(() => VALUES.forEach((value, at) => put(store, `k${at}`, value)))
      const all = VALUES.map((value, at) => ({ _key: `k${at}`, value }))
      const filters = VALUES.flatMap((value) => [
        ...Object.entries(COMPARISONS).map(([operator, holds]) => [
          { path: ['value'], operator, value },
          (found) => holds(compareValues(found, value)),
        ]),
        [
          { path: ['value', 'a'], operator: 'IN', value: [value, 7] },
          (found) => compareValues(found, value) === 0,
        ],
      ])
      for (const [filter, holds] of filters) {
        const passes = (document) => holds(getPath(document, filter.path))
        const { documents } = other.scanValues(id, 0, 100, {
          filters: [filter],
          attributes: ['_key', 'value'],
        })
        assert.equal(
          JSON.stringify(documents.filter(passes)),
          JSON.stringify(all.filter(passes)),
          JSON.stringify(filter),
        )
      }
    })

    for (const [title, partitions, isPrivate] of [
      ['the store', 1, false],
      ['a partitioned collection', 3, false],
      ['a private write set', 1, true],
    ]) {
      test(`${title} agrees with a model after random writes`, () => {
        const random = seededRandom(partitions + Number(isPrivate))
        const { id, index, put, keys } = newCollection(partitions)
        const model = new Map()
        const writeSome = (writer) => {
          for (let step = 0; step < 80; step++) {
            const [key, value] = [`k${random.below(40)}`, random.pick([...INDEXED, undefined, undefined])]
            put(writer, key, value)
            if (value === undefined) model.delete(key)
            else model.set(key, value)
          }
        }
        transact(() => writeSome(store))
        const reader = isPrivate ? new Overlay(other) : other
        if (isPrivate) writeSome(reader)
        else transact(() => writeSome(store))

        assert.deepEqual([keys(reader), reader.state(id).count], [[...model.keys()], model.size])
        const sorted = [...model]
          .sort((a, b) => compareValues(a[1], b[1]))
          .map(([key, value]) => [key, toHex(encodeKey([value]))])
        for (let round = 0; round < 20; round++) {
          const reverse = round % 2 === 1
          const ranges = [0, 1, 2].map(() => ({
            start: encodeKey([random.pick(INDEXED)]),
            end: keyAfterPrefix(encodeKey([random.pick(INDEXED)])),
          }))
          const expected = ranges.flatMap(({ start, end }) => {
            const within = sorted.filter(([, entry]) => entry >= toHex(start) && entry < toHex(end))
            return reverse ? within.reverse() : within
          })
          const rows = indexRows(reader, {
            collection: id,
            index,
            ranges,
            reverse,
            nextLimit: () => 1 + random.below(8),
          })
          assert.deepEqual(
            Array.from(rows, ([, json, entry]) => [JSON.parse(json)._key, entry]),
            expected,
          )
        }
        const found = reader.lookup(
          id,
          index,
          INDEXED.map((value) => encodeKey([value])),
        )
        assert.deepEqual(
          found.map((texts) => texts.map((json) => JSON.parse(json)._key)),
          INDEXED.map((value) =>
            [...model.keys()].filter((key) => compareValues(model.get(key), value) === 0),
          ),
        )
      })
    }
  })
}
