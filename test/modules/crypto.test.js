import assert from 'node:assert/strict'
import { generateKeyPairSync, verify } from 'node:crypto'
import { test } from 'node:test'
import { openModules } from '#support/modules.js'

const { require, inScope } = openModules()
const crypto = require('@arangodb/crypto')

test('hashes are hexadecimal and match the published vectors', () => {
  assert.equal(crypto.md5('abc'), '900150983cd24fb0d6963f7d28e17f72')
  assert.equal(crypto.sha1('abc'), 'a9993e364706816aba3e25717850c26c9cd0d89d')
  assert.equal(crypto.sha256('abc'), 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad')
  assert.deepEqual(
    ['sha224', 'sha384', 'sha512'].map((name) => crypto[name]('abc').slice(0, 8)),
    ['23097d22', 'cb00753f', 'ddaf35a1'],
  )
  assert.equal(crypto.hmac('Jefe', 'what do ya want for nothing?', 'MD5'), '750c783e6ab0b503eaa86e310a5db738')
  assert.equal(crypto.pbkdf2('salt', 'password', 2, 20), 'ea6c014dc72d6f8ccd1ed92ace1d41f0d8de8957')
  assert.throws(() => crypto.sha256(undefined), { errorNum: 10 })
  assert.throws(() => crypto.hmac('key', 'text', 'rot13'), /unknown hash algorithm/)
})

test('the token of RFC 7515 verifies', () => {
  const key = Buffer.from(
    'AyM1SysPpbyDfgZld3umj1qzKObwVMkoqQ-EstJQLr_T-1qS0gZH75aKtMN3Yj0iPS4hcgUuTwjAzZr1Z9CAow',
    'base64url',
  )
  const token = [
    'eyJ0eXAiOiJKV1QiLA0KICJhbGciOiJIUzI1NiJ9',
    'eyJpc3MiOiJqb2UiLA0KICJleHAiOjEzMDA4MTkzODAsDQogImh0dHA6Ly9leGFtcGxlLmNvbS9pc19yb290Ijp0cnVlfQ',
    'dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk',
  ].join('.')
  assert.equal(crypto.jwtDecode(key, token).iss, 'joe')
})

test('a token verifies with its own key only', () => {
  for (const algorithm of ['HS256', 'hs384', 'HS512']) {
    const token = crypto.jwtEncode('secret', { name: 'Åsa' }, algorithm)
    assert.deepEqual(crypto.jwtDecode('secret', token), { name: 'Åsa' })
    assert.throws(() => crypto.jwtDecode('other', token), /verification failed/)
    assert.throws(() => crypto.jwtDecode(null, token), /needs a key/)
    assert.deepEqual(crypto.jwtDecode('other', token, true), { name: 'Åsa' })
  }
  assert.equal(crypto.jwtDecode('secret', ''), null)
  assert.throws(() => crypto.jwtDecode('secret', 'a.b'), /three segments/)
  assert.throws(() => crypto.jwtEncode('secret', {}, 'constructor'), /Unknown JWT algorithm/)
})

test('an ES256 token verifies with its pair of keys only', () => {
  const pemPair = (namedCurve) =>
    generateKeyPairSync('ec', {
      namedCurve,
      publicKeyEncoding: { type: 'spki', format: 'pem' },
      privateKeyEncoding: { type: 'sec1', format: 'pem' },
    })
  const { publicKey, privateKey } = pemPair('P-256')
  const token = crypto.jwtEncode(privateKey, 'hello', 'ES256')
  const [header, payload, signature] = token.split('.')
  const key = { key: publicKey, dsaEncoding: 'ieee-p1363' }
  assert.ok(verify('sha256', Buffer.from(`${header}.${payload}`), key, Buffer.from(signature, 'base64url')))
  for (const own of [publicKey, privateKey]) assert.equal(crypto.jwtDecode(own, token), 'hello')
  assert.throws(() => crypto.jwtDecode(pemPair('P-256').publicKey, token), /verification failed/)
  for (const forged of [token.slice(0, -4), crypto.jwtEncode(publicKey, 'hello', 'HS256')]) {
    assert.throws(() => crypto.jwtDecode(publicKey, forged), /verification failed/)
  }
  for (const wrong of ['secret', pemPair('P-384').privateKey]) {
    assert.throws(() => crypto.jwtEncode(wrong, 'hello', 'ES256'), /needs a P-256 key/)
  }
})

test('one-time passwords match the vectors of RFC 4226 and RFC 6238', (t) => {
  const key = '12345678901234567890'
  assert.deepEqual([crypto.hotpGenerate(key), crypto.hotpGenerate(key, 9)], ['755224', '520489'])
  assert.deepEqual(crypto.hotpVerify('520489', key, 2), { delta: 7 })
  assert.equal(crypto.hotpVerify('520489', key, 2, 6), null)
  t.mock.method(Date, 'now', () => 1_111_111_109_000)
  assert.equal(crypto.totpGenerate(key), '081804')
  assert.deepEqual(crypto.totpVerify('050471', key), { delta: 1 })
})

test('an unsigned token is refused by whoever holds a key', () => {
  const token = crypto.jwtEncode(null, 'hello', 'none')
  assert.equal(crypto.jwtDecode(null, token), 'hello')
  assert.throws(() => crypto.jwtDecode('secret', token), /verification failed/)
  assert.throws(() => crypto.jwtEncode('secret', 'hello', 'none'), /takes no key/)
})

test('random values have the asked length and alphabet', () => {
  assert.match(crypto.genRandomAlphaNumbers(40), /^[A-Za-z0-9]{40}$/)
  assert.match(crypto.genRandomNumbers(12), /^\d{12}$/)
  assert.match(crypto.genRandomSalt(16), /^[!-~]{16}$/)
  assert.equal(crypto.genRandomBytes(5).length, 5)
  assert.match(crypto.uuidv4(), /^[\da-f]{8}-[\da-f]{4}-4/)
  assert.ok(Number.isInteger(crypto.rand()))
  assert.throws(() => crypto.genRandomNumbers(0), { errorNum: 10 })
})

test('constantEquals is true for identical strings only', () => {
  assert.equal(crypto.constantEquals('abc', 'abc'), true)
  assert.equal(crypto.constantEquals('abc', 'abcd'), false)
  assert.equal(crypto.constantEquals('\ud800', '\ud801'), false)
  assert.equal(crypto.constantEquals(undefined, undefined), false)
})

test('a nonce is good once, and only on the instance that issued it', () => {
  const nonce = inScope(crypto.createNonce)
  const check = () => crypto.checkAndMarkNonce(nonce)
  assert.equal(openModules().inScope(check), false)
  assert.deepEqual([inScope(check), inScope(check)], [true, false])
  assert.equal(
    inScope(() => crypto.checkAndMarkNonce('../../nonsense')),
    false,
  )
})
