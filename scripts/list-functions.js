// Rewrites the function list in docs/aql.md from the function table. Build first.
import { readFileSync, writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { FUNCTION_FAMILIES } from '#dist/aql/functions/index.js'

export const PAGE = new URL('../docs/aql.md', import.meta.url)
const MARKER = '<!-- The rest of this page is written by `node scripts/list-functions.js`. -->'

function renderFunction({ name, signature, aliases }) {
  const otherNames = aliases.map((alias) => `, also \`${alias}\``).join('')
  return `- \`${name}(${signature})\`${otherNames}\n`
}

function renderFamily([title, functions]) {
  const sorted = functions.toSorted((a, b) => (a.name < b.name ? -1 : 1))
  return `\n### ${title}\n\n${sorted.map(renderFunction).join('')}`
}

export function withCurrentList(page) {
  const [introduction] = page.split(MARKER)
  return `${introduction}${MARKER}\n${Object.entries(FUNCTION_FAMILIES).map(renderFamily).join('')}`
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  writeFileSync(PAGE, withCurrentList(readFileSync(PAGE, 'utf8')))
