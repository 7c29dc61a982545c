import assert from 'node:assert/strict'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { test } from 'node:test'
import functions from '../scripts/list-functions.js'
import routes from '../scripts/list-routes.js'

for (const { name, command, stored, current } of [functions, routes]) {
  test(`the generated part of docs/${name} is current`, () =>
    assert.equal(stored, current, `run \`${command}\``))
}

const anchorsOf = (page) =>
  Array.from(
    readFileSync(page, 'utf8').matchAll(/^#+ (.*)$/gm),
    ([, title]) =>
      `#${title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-')}`,
  )

test('each link within the manual leads to a page and a heading', () => {
  const docs = new URL('../docs/', import.meta.url)
  const pages = ['../README.md', ...readdirSync(docs).filter((name) => name.endsWith('.md'))]
  const broken = pages.flatMap((name) => {
    const page = new URL(name, docs)
    const prose = readFileSync(page, 'utf8').replace(/```.*?```|`.*?`/gs, '')
    return Array.from(prose.matchAll(/\]\((?!https?:)(.+?)\)/g), ([, link]) => new URL(link, page))
      .filter((target) => !existsSync(target) || (target.hash && !anchorsOf(target).includes(target.hash)))
      .map((target) => `${name}: ${target.pathname.split('/').at(-1)}${target.hash}`)
  })
  assert.deepEqual(broken, [])
})
