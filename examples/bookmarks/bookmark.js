'use strict'
const joi = require('joi')

const fields = {
  url: joi.string().uri({ scheme: ['http', 'https'] }),
  title: joi.string().trim().max(200),
  tags: joi.array().items(joi.string().trim().lowercase()).unique(),
}

/** What a client may send, and how a stored document looks to it. */
exports.Bookmark = {
  schema: joi
    .object({ url: fields.url.required(), title: fields.title.required(), tags: fields.tags.default([]) })
    .required(),
  forClient: ({ _key, url, title, tags, savedAt }) => ({ key: _key, url, title, tags, savedAt }),
}

exports.BookmarkChange = joi.object(fields).min(1).required()
