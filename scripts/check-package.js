// Installs the package outside the checkout, as its users do, and uses it there: from a tarball and
// from a git URL, on Node 20 and on Node 24. It needs the registry.
import assert from 'node:assert/strict'
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, dirname, join, resolve } from 'node:path'
import { createInterface } from 'node:readline'
import { pathToFileURL } from 'node:url'

const root = mkdtempSync(join(tmpdir(), 'reynard-package-'))
process.on('exit', () => rmSync(root, { recursive: true, force: true }))

const INSTALL = ['install', '--no-audit', '--no-fund', '--prefer-offline', '--loglevel=error']

/** What `npm run` adds would point a nested npm back at this checkout. */
const ENV = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_(local_prefix|allow_scripts))/.test(name),
  ),
)

const run = (command, args, options) =>
  execFileSync(command, args, {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
    env: ENV,
    ...options,
  })

function newProject(name, allowScripts) {
  const folder = join(root, name)
  mkdirSync(folder)
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, allowScripts }))
  return folder
}

function pack() {
  const [{ filename, files }] = JSON.parse(run('npm', ['pack', '--json', '--pack-destination', root]))
  const unwanted = files
    .map(({ path }) => path)
    .filter((path) => /^(test|bench|scripts)\/|\.test\./.test(path))
  assert.deepEqual(unwanted, [], 'the package must hold no tests or benchmarks')
  return join(root, filename)
}

/** A repository of the working tree, so that changes are checked before they are committed. */
function repository() {
  const folder = join(root, 'reynard.git')
  run('git', ['init', '--quiet', '--bare', folder])
  const git = [
    '--git-dir',
    folder,
    '--work-tree',
    '.',
    '-c',
    'user.name=check',
    '-c',
    'user.email=check@localhost',
  ]
  run('git', [...git, 'add', '--all'])
  run('git', [...git, 'commit', '--quiet', '--no-gpg-sign', '--message', 'Check the package'])
  return `git+${pathToFileURL(folder).href}`
}

function nodeBinary(major) {
  if (Number.parseInt(process.versions.node) === major) return process.execPath
  const cwd = newProject(`node-${major}`, { node: true })
  run('npm', [...INSTALL, `node@${major}`], { cwd })
  return join(cwd, 'node_modules/node/bin/node')
}

/**
 * SQLite's install script takes a ready binary from the web, and compiles for minutes where it cannot.
 * This offers it the checkout's binary instead, which it takes if it is for the same Node.
 */
function prebuiltSqlite() {
  const folder = join(root, 'prebuilds')
  const driver = 'node_modules/better-sqlite3'
  const { version } = JSON.parse(readFileSync(join(driver, 'package.json'), 'utf8'))
  const name = `better-sqlite3-v${version}-node-v${process.versions.modules}-${process.platform}-${process.arch}`
  mkdirSync(folder)
  run('tar', ['-czf', join(folder, `${name}.tar.gz`), '-C', driver, 'build/Release/better_sqlite3.node'])
  return { npm_config_better_sqlite3_local_prebuilds: folder }
}

async function checkCommand(options) {
  const args = ['serve', '--temp', '--no-auth', '--port', '0', '--mount', '/typed=service']
  const server = spawn('node_modules/.bin/reynard', args, {
    ...options,
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  const exit = once(server, 'exit')
  try {
    const [line] = await Promise.race([once(createInterface(server.stdout), 'line'), exit])
    const response = await fetch(`${/http\S+/.exec(line)[0]}/typed/double/21`)
    assert.deepEqual(await response.json(), { doubled: 42 })
  } finally {
    server.kill()
  }
  assert.deepEqual(await exit, [0, null])
}

const USE = `
async function main() {
  const app = await open()
  await app.install('/typed', 'service')
  const response = await app.fetch('/typed/double/21')
  console.log(process.version, app.db._query('RETURN 1 + 1').next(), await response.text())
  await app.close()
}
void main()`

function checkLibrary(major, options) {
  const programs = {
    'use.mjs': "import { open } from 'reynard'",
    'use.cjs': "const { open } = require('reynard')",
  }
  for (const [file, head] of Object.entries(programs)) {
    writeFileSync(join(options.cwd, file), head + USE)
    assert.match(run('node', [file], options), new RegExp(`^v${major}\\.\\S+ 2 \\{"doubled":42\\}\n$`))
  }
}

function checkTypes(cwd) {
  const files = ['use.mts', 'use.cts']
  for (const file of files) writeFileSync(join(cwd, file), `import { open } from 'reynard'${USE}`)
  const types = ['--typeRoots', resolve('node_modules/@types'), '--types', 'node']
  const flags = ['--noEmit', '--strict', '--module', 'node16', '--target', 'es2022', ...types]
  run(resolve('node_modules/.bin/tsc'), [...flags, ...files], { cwd, stdio: 'inherit' })
}

const sources = { tarball: pack(), git: repository() }
const prebuilt = prebuiltSqlite()

for (const { major, scripts } of [
  { major: 20, scripts: true },
  { major: 24, scripts: false },
]) {
  const PATH = dirname(nodeBinary(major)) + delimiter + ENV.PATH
  const env = { ...ENV, ...prebuilt, PATH, npm_config_ignore_scripts: String(!scripts) }
  for (const [kind, source] of Object.entries(sources)) {
    const cwd = newProject(`${kind}-${major}`, { 'better-sqlite3': scripts })
    run('npm', [...INSTALL, source], { cwd, env })
    cpSync('test/fixtures/server/typed', join(cwd, 'service'), { recursive: true })
    await checkCommand({ cwd, env })
    checkLibrary(major, { cwd, env })
    if (kind === 'tarball' && scripts) checkTypes(cwd)
    console.log(`ok: ${kind} on Node ${major}, install scripts ${scripts ? 'on' : 'off'}`)
  }
}
