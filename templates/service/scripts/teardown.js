'use strict'
const { db } = require('@arangodb')
const { context } = require('@arangodb/locals')

// This runs on uninstall and replace, but not on upgrade.
db._drop(context.collectionName('things'))
