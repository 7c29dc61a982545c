'use strict'
const { db } = require('org/arangodb')

db._drop(applicationContext.collectionName('notes'))
