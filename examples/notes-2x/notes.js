'use strict'
const Foxx = require('org/arangodb/foxx')
const joi = require('joi')

const Note = Foxx.Model.extend({
  schema: {
    _key: joi.string(),
    text: joi.string().required(),
    done: joi.boolean().default(false),
  },
})

const Notes = Foxx.Repository.extend({
  open: Foxx.createQuery({
    query: 'FOR note IN @@notes FILTER !note.done SORT note.text RETURN note',
    defaults: { '@notes': 'notes' },
    context: applicationContext,
    model: Note,
  }),
})

exports.Note = Note
exports.repository = new Notes(applicationContext.collection('notes'), { model: Note })
