'use strict'
const { context } = require('@arangodb/locals')

context.use('/docs', context.createDocumentationRouter())
context.use(require('./routes'))
