import assert from 'node:assert/strict'
import { test } from 'node:test'
import { COMMANDS } from '#dist/cli/commands/index.js'
import { flag, readCommandLine } from '#dist/cli/flags.js'
import { commandHelp } from '#dist/cli/help.js'
import { runCommand } from '#support/server.js'

const FLAGS = {
  port: flag.or(flag.number('N', ''), 1),
  maxSize: flag.size(''),
  mount: flag.list('M', ''),
  noAuth: flag.switch(''),
  password: flag.text('P', ''),
}

const read = (args, env = {}) => readCommandLine(FLAGS, args, env)

test('a flag wins over its environment variable, and that over the default', () => {
  assert.equal(read([]).flags.port, 1)
  assert.equal(read([], { REYNARD_PORT: '2' }).flags.port, 2)
  assert.equal(read(['--port', '3'], { REYNARD_PORT: '2' }).flags.port, 3)
  assert.equal(read(['--no-auth=false'], { REYNARD_NO_AUTH: '1' }).flags.noAuth, false)
})

test('each kind of flag is read', () => {
  assert.deepEqual(
    read(['x', '--max-size=2kb', '--mount', 'a,b', '--mount=c', '--no-auth', '--password', '', '--', '--y']),
    {
      flags: { port: 1, maxSize: 2048, mount: ['a,b', 'c'], noAuth: true, password: '' },
      positionals: ['x', '--y'],
    },
  )
  assert.deepEqual(read([], { REYNARD_MOUNT: 'a,b' }).flags.mount, ['a', 'b'])
})

test('a mistake names its cause', () => {
  assert.throws(() => read(['--prot', '1']), /unknown flag --prot; did you mean --port\?/)
  assert.throws(() => read(['--password', '--no-auth']), /--password needs a value/)
  assert.throws(() => read([], { REYNARD_PORT: 'many' }), /REYNARD_PORT must be a number/)
})

test("every command's examples are in its help and use only its flags", async () => {
  for (const [name, { summary, load }] of Object.entries(COMMANDS)) {
    const command = await load()
    const help = commandHelp(name, summary, command)
    const flagsHelp = help.slice(0, help.indexOf('Examples:'))
    assert.ok(command.examples.length > 0, name)
    for (const example of command.examples) {
      const own = example.split(/reynard | \| /).find((part) => part.startsWith(name)) ?? ''
      for (const used of own.match(/--[a-z-]+/g) ?? []) assert.ok(flagsHelp.includes(used), `${name} ${used}`)
    }
  }
})

test('help goes to standard output, and a mistake to standard error with status 2', async () => {
  const help = await runCommand(['serve', '--help'])
  assert.deepEqual([help.code, help.stderr], [0, ''])
  assert.match(help.stdout, /--root-password PASSWORD/)
  const mistake = await runCommand(['srve'])
  assert.deepEqual([mistake.code, mistake.stdout], [2, ''])
  assert.match(mistake.stderr, /did you mean 'serve'/)
})
