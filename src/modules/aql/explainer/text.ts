import { expressionText } from './expressions.js'
import { indexesOf, outline } from './nodes.js'
import type { NodeFigures, Plan, Report } from './plan.js'

type Cell = string | number

const STATISTICS = {
  'Writes Exec': 'writesExecuted',
  'Writes Ign': 'writesIgnored',
  'Doc. Lookups': 'documentLookups',
  'Scan Full': 'scannedFull',
  'Scan Index': 'scannedIndex',
  Filtered: 'filtered',
  'Peak Mem [b]': 'peakMemoryUsage',
}

const seconds = (time: unknown): string => Number(time ?? 0).toFixed(5)

function section(title: string, header: string[], rows: Cell[][]): string {
  if (rows.length === 0) return `${title}:\n none`
  const columns = header.map((name, column) => {
    const texts = rows.map((row) => String(row[column] ?? ''))
    const width = Math.max(name.length, ...texts.map(({ length }) => length))
    const isNumeric = texts.every((text) => /^([\d.]+( %)?|-)$/.test(text))
    return [name, ...texts].map((text) => (isNumeric ? text.padStart(width) : text.padEnd(width)))
  })
  const lines = [header, ...rows].map((_, row) =>
    ` ${columns.map((texts) => texts[row]).join('   ')}`.trimEnd(),
  )
  return [`${title}:`, ...lines].join('\n')
}

function nodesSection({ nodes }: Plan, figures: NodeFigures[] | undefined): string {
  const comments = outline(nodes)
  if (!figures) {
    const rows = nodes.map(({ id, type, estimatedNrItems = 0 }, at) => [
      id,
      type,
      Math.round(estimatedNrItems),
      comments[at] ?? '',
    ])
    return section('Execution plan', ['Id', 'NodeType', 'Est.', 'Comment'], rows)
  }
  // A node's time includes that of all before it.
  let before = 0
  const rows = nodes.map(({ id, type }, at) => {
    const own = figures.find((entry) => entry.id === id)
    const time = own ? seconds(Math.max(own.runtime - before, 0)) : '-'
    before = own?.runtime ?? before
    return [id, type, own?.calls ?? '-', own?.items ?? '-', own?.filtered ?? '-', time, comments[at] ?? '']
  })
  return section(
    'Execution plan',
    ['Id', 'NodeType', 'Calls', 'Items', 'Filtered', 'Runtime [s]', 'Comment'],
    rows,
  )
}

function indexesSection({ nodes }: Plan): string {
  const rows = nodes.flatMap((node) =>
    indexesOf(node).map(
      ({ name = '', type, unique = false, sparse = false, selectivityEstimate, fields }) => [
        node.id,
        name,
        type,
        node.collection ?? [...new Set(node.edgeCollections)].join(', '),
        String(unique),
        String(sparse),
        selectivityEstimate === undefined ? '-' : `${(selectivityEstimate * 100).toFixed(2)} %`,
        `[ ${fields.join(', ')} ]`,
        (node.type === 'IndexNode' && node.condition?.subNodes?.length && expressionText(node.condition)) ||
          '*',
      ],
    ),
  )
  return section(
    'Indexes used',
    ['By', 'Name', 'Type', 'Collection', 'Unique', 'Sparse', 'Selectivity', 'Fields', 'Ranges'],
    rows,
  )
}

function planSections(plan: Plan, figures: NodeFigures[] | undefined): string[] {
  const unused = plan.nodes.flatMap(({ id, unusedIndexes = [] }) =>
    unusedIndexes.map((reason) => [id, reason]),
  )
  const flags = plan.nodes.flatMap(({ id, modificationFlags = {} }) =>
    Object.entries(modificationFlags).map(([name, value]) => [id, name, JSON.stringify(value)]),
  )
  return [
    nodesSection(plan, figures),
    indexesSection(plan),
    ...(unused.length > 0 ? [section('Indexes not used', ['By', 'Reason'], unused)] : []),
    section(
      'Optimization rules applied',
      ['Id', 'Rule Name'],
      plan.rules.map((name, at) => [at + 1, name]),
    ),
    ...(flags.length > 0 ? [section('Write query options', ['Id', 'Option', 'Value'], flags)] : []),
  ]
}

function profileSections({ stats = {}, profile }: Report): string[] {
  if (!profile) return []
  const counts = Object.values(STATISTICS).map((name) => Number(stats[name] ?? 0))
  return [
    section(
      'Query Statistics',
      [...Object.keys(STATISTICS), 'Exec Time [s]'],
      [[...counts, seconds(stats.executionTime)]],
    ),
    section(
      'Query Profile',
      ['Query Stage', 'Duration [s]'],
      Object.entries(profile).map(([stage, time]) => [stage, seconds(time)]),
    ),
  ]
}

/** What `db._explain` and `db._profileQuery` print. */
export function reportText(query: string, report: Report): string {
  const { plan, plans = plan ? [plan] : [], cacheable = false, warnings = [], stats } = report
  return [
    `Query String (${query.length} chars, results cachable: ${cacheable}):\n${query
      .replace(/^\s*\n/, '')
      .trimEnd()
      .replace(/^/gm, ' ')}`,
    ...plans.flatMap((each) => planSections(each, stats?.nodes)),
    ...profileSections(report),
    ...(warnings.length > 0
      ? [
          section(
            'Warnings',
            ['Code', 'Message'],
            warnings.map(({ code, message }) => [code, message]),
          ),
        ]
      : []),
  ].join('\n\n')
}
