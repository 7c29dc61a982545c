'use strict'
const { db } = require('@arangodb')

if (!db.users) db._createDocumentCollection('users')
if (!db.follows) db._createEdgeCollection('follows')
db.users.ensureIndex({ type: 'persistent', fields: ['city', 'score'] })
