'use strict'
const expect = require('expect.js')
const { Note } = require('../notes')

describe('a note', function () {
  it('starts open', function () {
    expect(new Note({ text: 'Feed the fox' }).get('done')).to.be(false)
  })

  it('needs a text', function () {
    expect(new Note().errors).to.only.have.key('text')
  })
})
