'use strict'
const { db } = require('@arangodb')
const { context } = require('@arangodb/locals')

// This runs on every install and upgrade, so it must cope with what is there already.
const name = context.collectionName('things')
const collection = db._collection(name) || db._createDocumentCollection(name)
collection.ensureIndex({ type: 'persistent', fields: ['name'] })
