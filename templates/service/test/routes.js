'use strict'
const { context } = require('@arangodb/locals')
const request = require('@arangodb/request')
const { expect } = require('chai')

const send = (method, path, body) =>
  request({ method, url: `${context.baseUrl}/things${path}`, body, json: true })

describe('things', () => {
  let created
  let path

  beforeEach(() => {
    created = send('POST', '', { name: 'A test', description: 'Made by a test' })
    path = `/${created.json._key}`
  })

  afterEach(() => {
    send('DELETE', path)
  })

  it('creates one', () => {
    expect(created.status).to.equal(201)
    expect(send('GET', path).json).to.eql(created.json)
  })

  it('refuses one without a name', () => {
    expect(send('POST', '', { description: 'No name' }).status).to.equal(400)
  })

  it('lists them a page at a time', () => {
    expect(send('GET', '?limit=1').json).to.have.length(1)
  })

  it('replaces one', () => {
    const { json } = send('PUT', path, { name: 'Replaced' })
    expect(json.name).to.equal('Replaced')
    expect(json).to.not.have.property('description')
  })

  it('changes some fields', () => {
    const { json } = send('PATCH', path, { description: 'Changed' })
    expect(json).to.include({ name: 'A test', description: 'Changed' })
  })

  it('deletes one', () => {
    expect(send('DELETE', path).status).to.equal(204)
    expect(send('GET', path).status).to.equal(404)
  })
})
