'use strict'
const { db } = require('org/arangodb')

if (!applicationContext.collection('notes')) db._create(applicationContext.collectionName('notes'))
