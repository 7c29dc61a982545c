'use strict'
const { context } = require('@arangodb/locals')
const request = require('@arangodb/request')
const { expect } = require('chai')

const call = (method, path, body) => request({ method, url: context.baseUrl + path, body, json: true })
const link = { url: 'https://example.com/tested', title: 'Tested', tags: ['Tested'] }

describe('bookmarks', () => {
  let saved

  beforeEach(() => {
    saved = call('POST', '/', link).json
  })

  afterEach(() => {
    context.collection('links').removeByExample({ url: link.url })
  })

  it('finds a bookmark by key and by tag', () => {
    expect(call('GET', `/${saved.key}`).json).to.eql(saved)
    expect(call('GET', '/?tag=tested').json).to.eql([saved])
  })

  it('counts tags', () => {
    expect(call('GET', '/tags').json).to.include({ tag: 'tested', count: 1 })
  })

  it('refuses a URL that is already saved', () => {
    expect(call('POST', '/', link).status).to.equal(409)
  })

  it('names the field that is invalid', () => {
    const { status, json } = call('POST', '/', { ...link, url: 'not a URL' })
    expect(status).to.equal(400)
    expect(json.errorMessage).to.contain('"url"')
  })

  it('changes only what is sent', () => {
    expect(call('PATCH', `/${saved.key}`, { title: 'New' }).json).to.eql({ ...saved, title: 'New' })
  })

  it('forgets a removed bookmark', () => {
    expect(call('DELETE', `/${saved.key}`).status).to.equal(204)
    expect(call('GET', `/${saved.key}`).status).to.equal(404)
  })
})
