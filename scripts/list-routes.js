// Rewrites the tables in docs/routes.md from the route table. Build first.
import { ROUTES } from '#dist/api/routes/index.js'
import { UNAVAILABLE_FEATURES } from '#dist/api/routes/unavailable.js'
import { generatedPage } from './generated-page.js'

const byFirst = ([a], [b]) => (a < b ? -1 : 1)

function renderBuilt() {
  const methodsByRow = new Map()
  for (const { method, path, access } of ROUTES) {
    if (Object.hasOwn(UNAVAILABLE_FEATURES, path)) continue
    const row = `${path} ${access}`
    methodsByRow.set(row, [...(methodsByRow.get(row) ?? []), method])
  }
  return [...methodsByRow].sort(byFirst).map(([row, methods]) => {
    const [path, access] = row.split(' ')
    return `| \`${path}\` | ${methods.join(', ')} | ${access} |\n`
  })
}

const renderUnavailable = () =>
  Object.entries(UNAVAILABLE_FEATURES)
    .sort(byFirst)
    .map(([path, feature]) => `| \`${path}\` | ${feature} |\n`)

export default generatedPage(import.meta.url, 'routes.md', () =>
  [
    '\n## Built\n\n| Path | Methods | Access |\n| --- | --- | --- |\n',
    ...renderBuilt(),
    '\n## Not implemented\n\n| Path | Needs |\n| --- | --- |\n',
    ...renderUnavailable(),
  ].join(''),
)
