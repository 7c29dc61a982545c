'use strict'
const { context } = require('@arangodb/locals')

context.use('/things', require('./routes'))
context.use('/docs', context.createDocumentationRouter())
