import type { Path } from '../data-source.js'
import { searchPaths, traverse, type GraphSearch } from '../graph/index.js'
import { isRange, reference, type Expr, type Variable } from '../plan/expression.js'
import { declaredBy, expressionsOf, factsOfSteps, uses } from '../plan/inspect.js'
import type { Enumerate, GraphStep, HashJoin, PathFilter, Scan, Step } from '../plan/step.js'
import { attributesOf } from '../runtime/columns.js'
import { JoinTable } from '../runtime/groups.js'
import { asInteger, loopOperand, range } from '../runtime/operators.js'
import { mayRepeat, openScan } from '../runtime/scans.js'
import { emitRows } from './barriers.js'
import { emitCallback } from './callbacks.js'
import { lines, nameOf, type Code } from './code.js'
import { emit, emitCached, emitList } from './expressions.js'
import { emitFilters, emitReadAhead } from './read-hints.js'
import type { Piece, Place } from './stage.js'
import { emitRange, emitSteps } from './steps.js'

/** How many items of a list are read ahead for at a time. */
const LIST_PAGE = 512

export function emitScan(place: Place, scan: Scan): Piece {
  const { body } = place
  const { code } = body
  const { access, projections = [{ path: [], out: scan.out }], position } = scan
  const [pages, page, row] = [code.newName('pages'), code.newName('page'), code.newName('row')]
  const paths = [
    ...projections.map(({ path }) => path),
    ...(access.kind === 'index' && mayRepeat(access) ? [['_key']] : []),
  ]
  const opening = code.call(
    openScan,
    'run',
    code.slot(scan),
    code.slot(paths),
    emitList(body, expressionsOf(scan)),
    emitReadOptions(place, scan, paths),
  )
  const columns = projections.map(({ out }, number) => ({
    out,
    name: code.newName('column'),
    source: `${page}.columns[${number}]`,
  }))
  if (position) columns.push({ out: position, name: code.newName('column'), source: `${page}.positions` })
  return {
    open: lines(
      `for (let ${pages} = ${opening}, ${page}; (${page} = ${pages}()); ) {`,
      emitReadAhead(place, scan, `${page}.positions`),
      ...columns.map(({ name, source }) => `const ${name} = ${source}`),
      `for (let ${row} = 0, length = ${page}.positions.length; ${row} < length; ${row}++) {`,
      ...columns.map(({ out, name }) => `${nameOf(out)} = ${name}[${row}]`),
    ),
    close: '}}',
  }
}

function emitReadOptions(place: Place, scan: Scan, paths: readonly Path[]): string {
  const { body } = place
  const { access, projections, position, limit } = scan
  const attributes = body.code.slot(projections && !position ? attributesOf(paths) : undefined)
  const reverse = access.kind === 'index' && access.reverse
  const options = body.hoist(
    `{ attributes: ${attributes}, reverse: ${reverse}, expected: ${limit ? emitRange(body, limit).end : 'undefined'} }`,
  )
  const filters = emitFilters(place, scan)
  return filters ? `run.source.isRemote ? { ...${options}, filters: ${filters} } : ${options}` : options
}

export function emitEnumerate(place: Place, step: Enumerate): Piece {
  const { body } = place
  const { out, list } = step
  const { code } = body
  const [items, position] = [code.newName('items'), code.newName('i')]
  const beforeEachPage = (page: string): string | undefined => {
    const readAhead = emitReadAhead(place, step, page)
    return readAhead && `if (${position} % ${LIST_PAGE} === 0) ${readAhead}`
  }
  if (!isRange(list)) {
    const loop = `for (let ${items} = ${code.call(loopOperand, emit(body, list))}, ${position} = 0; ${position} < ${items}.length; ${position}++) {`
    const eachPage = beforeEachPage(`${items}.slice(${position}, ${position} + ${LIST_PAGE})`)
    return {
      open: lines(loop, eachPage, 'run.spend(1)', `${nameOf(out)} = ${items}[${position}]`),
      close: '}',
    }
  }
  const [first, distance] = [code.newName('first'), code.newName('distance')]
  const numberAt = (offset: string): string => `${distance} < 0 ? ${first} - ${offset} : ${first} + ${offset}`
  const pageEnd = `Math.min(${position} + ${LIST_PAGE - 1}, Math.abs(${distance}))`
  return {
    open: lines(
      `const ${first} = ${code.call(asInteger, emit(body, list.left))}`,
      `const ${distance} = ${code.call(asInteger, emit(body, list.right))} - ${first}`,
      `for (let ${position} = 0; ${position} <= Math.abs(${distance}); ${position}++) {`,
      beforeEachPage(code.call(range, 'run', numberAt(position), numberAt(pageEnd))),
      'run.spend(1)',
      `${nameOf(out)} = ${numberAt(position)}`,
    ),
    close: '}',
  }
}

export function emitHashJoin({ body, isUsed }: Place, step: HashJoin): Piece {
  const { code } = body
  const carried = declaredBy(step).filter(isUsed)
  const value: Expr = { kind: 'array', items: [step.key, ...carried.map(reference)] }
  const build: Step[] = [...step.build, { kind: 'return', value, distinct: false }]
  const table = emitCached(code, factsOfSteps(build).uses, (inner) =>
    lines(
      `const table = ${code.construct(JoinTable, 'run', code.newPlace())}`,
      emitSteps(inner, build, (row) => `table.add(${row})`),
      'return table',
    ),
  )
  return emitRows(code, `${table}.rowsOf(${emit(body, step.probe)})`, carried, 1)
}

const PARTS = ['vertex', 'edge', 'path'] as const

export function emitGraphSearch({ body, isUsed }: Place, step: GraphStep): Piece {
  const { code } = body
  const { prune } = step
  const row = code.newName('row')
  const read = (source: string, isWanted: (variable: Variable) => boolean, keyword = ''): string[] =>
    PARTS.flatMap((part) => {
      const variable = step[part]
      return variable && isWanted(variable) ? `${keyword}${nameOf(variable)} = ${source}.${part}` : []
    })
  const isNeeded = (variable: Variable | undefined): boolean =>
    variable !== undefined && (isUsed(variable) || (prune !== undefined && uses(prune, variable)))
  const search: GraphSearch = {
    ...step.search,
    needs: {
      vertex: isNeeded(step.vertex),
      edge: isNeeded(step.edge),
      path: isNeeded(step.path),
      attributes: step.attributes,
    },
  }

  const conditions = {
    prune:
      prune &&
      emitCallback(code, [prune], declaredBy(step), ['row'], (inner) =>
        lines(
          ...read('row', (variable) => uses(prune, variable), 'const '),
          `return !!${emit(inner, prune)}`,
        ),
      ),
    edgeFilter: emitPathFilter(
      code,
      step.filters.filter(({ part }) => part === 'edges'),
    ),
    vertexFilter: emitPathFilter(
      code,
      step.filters.filter(({ part }) => part === 'vertices'),
    ),
  }
  const callbacks = `{ ${Object.entries(conditions)
    .map(([name, callback]) => `${name}: ${callback}`)
    .join(', ')} }`
  const rows = step.to
    ? code.call(
        searchPaths,
        'run',
        code.slot(step.searchKind),
        code.slot(search),
        emit(body, step.from),
        emit(body, step.to),
      )
    : code.call(traverse, 'run', code.slot(search), emit(body, step.from), callbacks)
  return { open: lines(`for (const ${row} of ${rows}) {`, 'run.spend(1)', ...read(row, isUsed)), close: '}' }
}

function emitPathFilter(code: Code, filters: readonly PathFilter[]): string | undefined {
  if (filters.length === 0) return undefined
  const conditions = filters.map(({ condition }) => condition)
  return emitCallback(
    code,
    conditions,
    filters.map(({ element }) => element),
    ['element', 'position'],
    (body) => {
      const checks = filters.map(({ position, element, condition }) => {
        const applies = position === undefined ? 'true' : `position === ${position}`
        return `if (${applies}) { const ${nameOf(element)} = element; if (!${emit(body, condition)}) return false }`
      })
      return lines(...checks, 'return true')
    },
  )
}
