'use strict'
const { db, errors, query } = require('@arangodb')
const createRouter = require('@arangodb/foxx/router')
const joi = require('joi')

const { users, follows } = db
const router = createRouter()
module.context.use(router)

const score = joi.number().min(0).required()

const user = joi
  .object({
    _key: joi.string().max(64).required(),
    name: joi.string().max(100).required(),
    email: joi
      .string()
      .max(200)
      .regex(/^\S+@\S+$/)
      .required(),
    age: joi.number().integer().min(0).max(150).required(),
    city: joi.string().required(),
    score,
    tags: joi.array().items(joi.string()).max(10),
    bio: joi.string().max(1000),
  })
  .required()

function orNotFound(res, action) {
  try {
    res.json(action())
  } catch (error) {
    if (error.errorNum !== errors.ERROR_ARANGO_DOCUMENT_NOT_FOUND.code) throw error
    res.throw(404)
  }
}

router
  .get('/users/:key', (req, res) => orNotFound(res, () => users.document(req.pathParams.key)))
  .pathParam('key', joi.string().required())

router.post('/users', (req, res) => res.status(201).json(users.insert(req.body))).body(user)

router
  .patch('/users/:key', (req, res) => orNotFound(res, () => users.update(req.pathParams.key, req.body)))
  .pathParam('key', joi.string().required())
  .body(joi.object({ score }).required())

router
  .get('/cities/:city/users', (req, res) => {
    const page = query`
      FOR user IN ${users}
        FILTER user.city == ${req.pathParams.city} AND user.score >= ${req.queryParams.from}
        SORT user.score
        LIMIT 20
        RETURN user`
    res.json(page.toArray())
  })
  .queryParam('from', joi.number().default(0))

router.get('/users/:key/network', (req, res) => {
  const network = query`
    FOR user IN 2..2 OUTBOUND ${`users/${req.pathParams.key}`} ${follows}
      RETURN { key: user._key, name: user.name }`
  res.json(network.toArray())
})
