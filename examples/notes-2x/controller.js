'use strict'
const { ArangoError } = require('org/arangodb')
const Foxx = require('org/arangodb/foxx')
const joi = require('joi')
const { Note, repository: notes } = require('./notes')

const controller = new Foxx.Controller(applicationContext)

/** List the open notes */
controller.get('/', function (req, res) {
  res.json(notes.open().map((note) => note.forClient()))
})

/** Write a note */
controller
  .post('/', function (req, res) {
    res.status(201)
    res.json(notes.save(req.params('note')).forClient())
  })
  .bodyParam('note', { type: Note, description: 'The new note.' })

/** Tick a note off
 *
 * It stays in the collection, and leaves the list.
 */
controller
  .put('/:key/done', function (req, res) {
    res.json(notes.update(notes.byId(req.params('key')), { done: true }).forClient())
  })
  .pathParam('key', joi.string().description('The key of the note.'))
  .errorResponse(ArangoError, 404, 'There is no such note.')
