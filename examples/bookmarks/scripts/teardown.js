'use strict'
const { context } = require('@arangodb/locals')

context.collection('links')?.drop()
