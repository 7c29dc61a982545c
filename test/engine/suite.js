import assert from 'node:assert/strict'
import { after, describe, test } from 'node:test'
import { openTestEngine } from '#support/engine.js'
import { eventually } from '#support/eventually.js'
import { catalogTests } from './catalog.js'
import { documentTests } from './documents.js'
import { transactionTests } from './transactions.js'

/** What the engine must do on every store. `newOptions` gives the options that choose an empty one. */
export function engineSuite(name, newOptions) {
  describe(`the engine on ${name}`, () => {
    const engine = openTestEngine({ ...newOptions(), housekeeping: true, expiryInterval: 0.2 })
    after(() => engine.close())
    documentTests(engine)
    catalogTests(engine)
    transactionTests(engine)

    test('an idle stream transaction is aborted, and lets go of its collections', async (t) => {
      const { db, close } = openTestEngine({ ...newOptions(), streamIdleTimeout: 0.05 })
      t.after(close)
      const stream = db.transactions.begin({ collections: { exclusive: ['_jobs'] } })
      await eventually(() => stream.status() === 'aborted')
      db.collection('_jobs').insert([{}])
      assert.equal(db.collection('_jobs').count(), 1)
    })
  })
}
