'use strict'
// Runs at each install and upgrade, so it must be safe to run twice.
const { db } = require('@arangodb')
const { context } = require('@arangodb/locals')

if (!context.collection('links')) {
  db._createDocumentCollection(context.collectionName('links')).insert({
    url: 'https://en.wikipedia.org/wiki/Reynard_the_Fox',
    title: 'Reynard the Fox',
    tags: ['foxes', 'reading'],
    savedAt: new Date().toISOString(),
  })
}

const links = context.collection('links')
links.ensureIndex({ type: 'persistent', fields: ['url'], unique: true })
links.ensureIndex({ type: 'persistent', fields: ['tags[*]'] })
