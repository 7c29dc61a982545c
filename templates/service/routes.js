'use strict'
const { errors, query } = require('@arangodb')
const createRouter = require('@arangodb/foxx/router')
const { context } = require('@arangodb/locals')
const joi = require('joi')

const collection = context.collection('things')
const router = createRouter()
module.exports = router

const fields = { name: joi.string().max(200), description: joi.string().allow('').max(10000) }
const changes = joi.object(fields).required()
const whole = changes.keys({ name: fields.name.required() })
const key = joi
  .string()
  .regex(/^[\w.:@-]+$/)
  .required()

/** Gives what `action` gives, and answers 404 if its document does not exist. */
function or404(res, action) {
  try {
    return action()
  } catch (error) {
    if (error.errorNum === errors.ERROR_ARANGO_DOCUMENT_NOT_FOUND.code) res.throw('not found')
    throw error
  }
}

router
  .get('/', (req, res) => {
    const { offset, limit } = req.queryParams
    res.json(
      query`FOR doc IN ${collection} SORT doc.name, doc._key LIMIT ${offset}, ${limit} RETURN doc`.toArray(),
    )
  })
  .queryParam('offset', joi.number().integer().min(0).default(0))
  .queryParam('limit', joi.number().integer().min(1).max(1000).default(100))
  .summary('List things by name')

router
  .post('/', (req, res) => {
    const created = collection.insert(req.body, { returnNew: true }).new
    res.status('created').set('location', req.makeAbsolute(req.reverse('one', { key: created._key })))
    res.json(created)
  })
  .body(whole)
  .summary('Create one')

router
  .get('/:key', (req, res) => res.json(or404(res, () => collection.document(req.pathParams.key))), 'one')
  .pathParam('key', key)
  .summary('Read one')

router
  .put('/:key', (req, res) => {
    res.json(or404(res, () => collection.replace(req.pathParams.key, req.body, { returnNew: true }).new))
  })
  .pathParam('key', key)
  .body(whole)
  .summary('Replace one')

router
  .patch('/:key', (req, res) => {
    res.json(or404(res, () => collection.update(req.pathParams.key, req.body, { returnNew: true }).new))
  })
  .pathParam('key', key)
  .body(changes)
  .summary('Change some fields of one')

router
  .delete('/:key', (req, res) => {
    or404(res, () => collection.remove(req.pathParams.key))
    res.status('no content')
  })
  .pathParam('key', key)
  .summary('Delete one')
