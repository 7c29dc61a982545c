import type { Variable } from '../plan/expression.js'
import { declaredBy } from '../plan/inspect.js'
import type { Collect, Sort, Window } from '../plan/step.js'
import { Groups } from '../runtime/groups.js'
import { Sorter } from '../runtime/sorter.js'
import { Gathering } from '../runtime/tally.js'
import { slideWindow } from '../runtime/window.js'
import { lines, nameOf, type Code } from './code.js'
import { emit } from './expressions.js'
import type { Barrier, Piece, Place } from './stage.js'
import { emitRange } from './steps.js'

/** Loops over arrays, and sets variables to their elements from `offset` on. */
export function emitRows(code: Code, rows: string, variables: readonly Variable[], offset = 0): Piece {
  const row = code.newName('row')
  const assignments = variables.map(
    (variable, position) => `${nameOf(variable)} = ${row}[${offset + position}]`,
  )
  return { open: lines(`for (const ${row} of ${rows}) {`, 'run.spend(1)', ...assignments), close: '}' }
}

/** The variables that the steps after a barrier need from those before it. */
function carriedOver({ steps, position, liveFrom }: Place): Variable[] {
  const own = steps.slice(position, position + 1).flatMap(declaredBy)
  return liveFrom(position + 1).filter((variable) => !own.includes(variable))
}

/** Holds back all rows before the step at this place. */
export function emitBuffer({ body: { code }, position, liveFrom }: Place): Barrier {
  const rows = code.newName('rows')
  const carried = liveFrom(position)
  return {
    setup: `const ${rows} = ${code.construct(Gathering, 'run')}`,
    gather: `${rows}.add([${carried.map(nameOf).join(', ')}])`,
    replay: emitRows(code, `${rows}.finish()`, carried),
  }
}

export function emitSort(place: Place, { keys, limit }: Sort): Barrier {
  const { body } = place
  const { code } = body
  const [sorter, first] = [code.newName('sorter'), code.newName('key')]
  const carried = carriedOver(place)
  const signs = code.slot(keys.map(({ ascending }) => (ascending ? 1 : -1)))
  const [firstKey, ...otherKeys] = keys.map(({ value }) => emit(body, value))
  return {
    setup: `const ${sorter} = ${code.construct(Sorter, 'run', signs, limit ? emitRange(body, limit).end : 'Infinity')}`,
    gather: lines(
      `const ${first} = ${firstKey}`,
      limit && `if (${sorter}.rejects(${first})) continue`,
      `${sorter}.add([${[first, ...otherKeys, ...carried.map(nameOf)].join(', ')}])`,
    ),
    replay: emitRows(code, `${sorter}.finish()`, carried, keys.length),
  }
}

export function emitCollect({ body }: Place, step: Collect): Barrier {
  const { code } = body
  const [groups, group] = [code.newName('groups'), code.newName('group')]
  const keys = step.groups.map(({ value }) => ({ name: code.newName('key'), value: emit(body, value) }))
  const aggregators = step.aggregates.map(({ value }) => ({
    name: code.newName('aggregator'),
    value: emit(body, value),
  }))
  const create = `const ${groups} = ${code.construct(Groups, 'run', code.slot(step.aggregates.map(({ name }) => name)))}`
  const replay = emitRows(code, `${groups}.finish()`, declaredBy(step))
  if (keys.length === 0) {
    return {
      setup: lines(create, `const [${aggregators.map(({ name }) => name).join(', ')}] = ${groups}.start([])`),
      gather: lines(...aggregators.map(({ name, value }) => `${name}.add(${value})`)),
      replay,
    }
  }
  const found = `${groups}.root${keys.map(({ name }) => `?.get(${name})`).join('')}`
  const gather = lines(
    ...keys.map(({ name, value }) => `const ${name} = ${value}`),
    `const ${group} = ${found} ?? ${groups}.start([${keys.map(({ name }) => name).join(', ')}])`,
    ...aggregators.map(({ value }, position) => `${group}[${position}].add(${value})`),
  )
  return { setup: create, gather, replay }
}

export function emitWindow(place: Place, step: Window): Barrier {
  const { body } = place
  const { code } = body
  const rows = code.newName('rows')
  const carried = carriedOver(place)
  const inputs = step.aggregates.map(({ value }) => emit(body, value))
  const names = code.slot(step.aggregates.map(({ name }) => name))
  const results = code.call(slideWindow, 'run', code.slot(step.frame), names, `${rows}.finish()`)
  return {
    setup: `const ${rows} = ${code.construct(Gathering, 'run')}`,
    gather: `${rows}.add([${[step.range ? emit(body, step.range) : 'null', ...inputs, ...carried.map(nameOf)].join(', ')}])`,
    replay: emitRows(code, results, [...declaredBy(step), ...carried], 1),
  }
}
