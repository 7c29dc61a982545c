import assert from 'node:assert/strict'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { test } from 'node:test'
import { COMMANDS } from '#dist/cli/commands/index.js'
import { flagOf } from '#dist/cli/flags.js'
import functions from '../scripts/list-functions.js'
import routes from '../scripts/list-routes.js'

const DOCS = new URL('../docs/', import.meta.url)
const PAGES = ['../README.md', ...readdirSync(DOCS).filter((name) => name.endsWith('.md'))]

const read = (name) => readFileSync(new URL(name, DOCS), 'utf8')

for (const { name, command, stored, current } of [functions, routes]) {
  test(`the generated part of docs/${name} is current`, () =>
    assert.equal(stored, current, `run \`${command}\``))
}

const anchorsOf = (page) =>
  Array.from(
    read(page).matchAll(/^#+ (.*)$/gm),
    ([, title]) =>
      `#${title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-')}`,
  )

test('each link within the manual leads to a page and a heading', () => {
  const broken = PAGES.flatMap((name) => {
    const page = new URL(name, DOCS)
    const prose = read(page).replace(/```.*?```|`.*?`/gs, '')
    return Array.from(prose.matchAll(/\]\((?!https?:)(.+?)\)/g), ([, link]) => new URL(link, page))
      .filter((target) => !existsSync(target) || (target.hash && !anchorsOf(target).includes(target.hash)))
      .map((target) => `${name}: ${target.pathname.split('/').at(-1)}${target.hash}`)
  })
  assert.deepEqual(broken, [])
})

test('docs/cli.md names every command', () => {
  const page = read('cli.md')
  assert.deepEqual(
    Object.keys(COMMANDS).filter((name) => !new RegExp(`\`${name}[ \`]`).test(page)),
    [],
  )
})

test('the examples use only commands that exist, and flags that those have', async () => {
  const manual = PAGES.map(read).join('\n').replaceAll('\\\n', '')
  const examples = [...manual.matchAll(/(?:^|["|] |`|npx )reynard ([a-z][a-z-]*)([^`\n]*)/gm)]
  assert.ok(examples.length > 0)
  for (const [example, name, rest] of examples) {
    assert.ok(name in COMMANDS, example)
    const known = ['--help', ...Object.keys((await COMMANDS[name].load()).flags).map(flagOf)]
    assert.deepEqual(
      (rest.match(/--[a-z-]+/g) ?? []).filter((used) => !known.includes(used)),
      [],
      example,
    )
  }
})
