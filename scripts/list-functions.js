// Rewrites the function list in docs/aql.md from the function table. Build first.
import { FUNCTION_FAMILIES } from '#dist/aql/functions/index.js'
import { generatedPage } from './generated-page.js'

function renderFunction({ name, signature, aliases }) {
  const otherNames = aliases.map((alias) => `, also \`${alias}\``).join('')
  return `- \`${name}(${signature})\`${otherNames}\n`
}

function renderFamily([title, functions]) {
  const sorted = functions.toSorted((a, b) => (a.name < b.name ? -1 : 1))
  return `\n### ${title}\n\n${sorted.map(renderFunction).join('')}`
}

export default generatedPage(import.meta.url, 'aql.md', () =>
  Object.entries(FUNCTION_FAMILIES).map(renderFamily).join(''),
)
