import assert from 'node:assert/strict'
import { test } from 'node:test'
import { openZip } from '#dist/modules/fs/zip.js'
import { openModules } from '#support/modules.js'

const { require, inScope } = openModules()
const fs = require('fs')

function newFolder() {
  const folder = inScope(() => fs.getTempFile('tests'))
  fs.makeDirectory(folder)
  return (...names) => fs.join(folder, ...names)
}

test('files are written, read, copied, moved and removed', () => {
  const at = newFolder()
  assert.equal(fs.write(at('a'), 'grü'), true)
  fs.append(at('a'), Buffer.from('n'))
  assert.deepEqual([fs.read(at('a')), fs.read64(at('a')), fs.size(at('a'))], ['grün', 'Z3LDvG4=', 5])
  assert.deepEqual(fs.readBuffer(at('a')), fs.readFileSync(at('a')))
  fs.makeDirectoryRecursive(at('x', 'y'))
  fs.copyFile(at('a'), at('x'))
  fs.move(at('a'), at('b'))
  fs.linkFile(at('x'), at('link'))
  assert.deepEqual(fs.listTree(at()), ['', 'b', 'link', 'x', 'x/a', 'x/y'])
  assert.deepEqual([fs.isFile(at('b')), fs.isDirectory(at('b')), fs.exists(at('a'))], [true, false, false])
  fs.removeDirectoryRecursive(at('x'))
  fs.remove(at('b'))
  assert.deepEqual(fs.list(at()), ['link'])
  assert.equal(fs.exists(at('link')), false)
})

test('a failure is an ArangoError that names the file', () => {
  const at = newFolder()
  assert.throws(() => fs.read(at('missing.txt')), { errorNum: 14, message: /missing\.txt/ })
  fs.write(at('file'), '')
  assert.throws(() => fs.removeDirectoryRecursive(at('file')), /not a directory/)
})

test('safeJoin stays inside its base', () => {
  assert.equal(fs.safeJoin('/srv/app', '../../etc', 'passwd'), '/srv/app/etc/passwd')
})

test('a zip file unpacks to what was packed, and never outside its folder', () => {
  const at = newFolder()
  fs.makeDirectoryRecursive(at('in', 'lib'))
  fs.write(at('in', 'lib', 'a.js'), 'one')
  fs.zipFile(at('a.zip'), at('in'), [at('in', 'lib', 'a.js')])
  assert.throws(() => fs.zipFile(at('a.zip'), at('in'), []), { errorNum: 27 })
  fs.unzipFile(at('a.zip'), at('out'), false, true)
  assert.equal(fs.read(at('out', 'lib', 'a.js')), 'one')

  const bad = openZip()
  // The name is set afterwards, since `addFile` would make it safe.
  bad.addFile('escaped', Buffer.alloc(1)).entryName = '../escaped'
  fs.write(at('bad.zip'), bad.toBuffer())
  assert.throws(() => fs.unzipFile(at('bad.zip'), at('out')), /leads out of/)
  assert.equal(fs.exists(at('escaped')), false)
})
