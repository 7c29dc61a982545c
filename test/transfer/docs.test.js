import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { test } from 'node:test'
import { COMMANDS } from '#dist/cli/commands/index.js'
import { flagOf } from '#dist/cli/flags.js'

const read = (name) => readFileSync(new URL(`../../docs/${name}`, import.meta.url), 'utf8')

test('docs/cli.md names every command', () => {
  const page = read('cli.md')
  assert.deepEqual(
    Object.keys(COMMANDS).filter((name) => !new RegExp(`\`${name}[ \`]`).test(page)),
    [],
  )
})

test('the examples use only flags that their commands have', async () => {
  const examples = [
    ...(read('cli.md') + read('migrating.md'))
      .replaceAll('\\\n', '')
      .matchAll(/(?:^|["|] )reynard (\S+)(.*)/gm),
  ]
  assert.ok(examples.length > 0)
  for (const [example, name, rest] of examples) {
    const known = Object.keys((await COMMANDS[name].load()).flags).map(flagOf)
    assert.deepEqual(
      (rest.match(/--[a-z-]+/g) ?? []).filter((used) => !known.includes(used)),
      [],
      example,
    )
  }
})
