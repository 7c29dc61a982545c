'use strict'
const { aql, errors, query } = require('@arangodb')
const createRouter = require('@arangodb/foxx/router')
const { context } = require('@arangodb/locals')
const joi = require('joi')
const { Bookmark, BookmarkChange } = require('./bookmark')

const links = context.collection('links')
const router = createRouter().tag('bookmarks')
module.exports = router

// Turns the database's refusals into answers, so that no handler has to.
router.use((req, res, next) => {
  try {
    return next()
  } catch (error) {
    if (error.errorNum === errors.ERROR_ARANGO_DOCUMENT_NOT_FOUND.code) res.throw(404, 'No such bookmark')
    if (error.errorNum === errors.ERROR_ARANGO_UNIQUE_CONSTRAINT_VIOLATED.code)
      res.throw(409, 'This URL is already saved')
    throw error
  }
})

router
  .get('/', (req, res) => {
    const { tag, limit } = req.queryParams
    res.send(query`
      FOR link IN ${links}
        ${tag ? aql`FILTER ${tag} IN link.tags[*]` : undefined}
        SORT link.savedAt DESC
        LIMIT ${limit}
        RETURN link
    `)
  })
  .queryParam('tag', joi.string().lowercase(), 'Only bookmarks with this tag.')
  .queryParam('limit', joi.number().integer().min(1).max(100).default(20))
  .response([Bookmark], 'The newest first.')
  .summary('List bookmarks')

router
  .get('/tags', (req, res) => {
    res.send(query`
      FOR link IN ${links}
        FOR name IN link.tags
          COLLECT tag = name WITH COUNT INTO count
          SORT count DESC, tag
          RETURN { tag, count }
    `)
  })
  .response([joi.object({ tag: joi.string(), count: joi.number() })], 'The most used first.')
  .summary('Count the tags')

router
  .post('/', (req, res) => {
    const saved = links.insert({ ...req.body, savedAt: new Date().toISOString() }, { returnNew: true })
    res.set('location', req.makeAbsolute(req.reverse('bookmark', { key: saved._key })))
    res.status(201).send(saved.new)
  })
  .body(Bookmark)
  .response(201, Bookmark)
  .error(409, 'The URL is already saved.')
  .summary('Save a bookmark')

const item = createRouter().error(404, 'There is no such bookmark.')
router.use('/:key', item).pathParam('key', joi.string().regex(/^[\w-]+$/), 'The key of a bookmark.')

item
  .get((req, res) => res.send(links.document(req.pathParams.key)), 'bookmark')
  .response(Bookmark)
  .summary('Read a bookmark')

item
  .patch((req, res) => res.send(links.update(req.pathParams.key, req.body, { returnNew: true }).new))
  .body(BookmarkChange)
  .response(Bookmark)
  .summary('Change a bookmark')

item
  .delete((req) => links.remove(req.pathParams.key))
  .response(null)
  .summary('Remove a bookmark')
