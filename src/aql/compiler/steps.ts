// Each query and subquery becomes a series of stages, each a nest of loops that pushes rows into the next.
// `FOR a IN list FILTER a > 1 SORT a RETURN a` becomes, in short:
//
//   const sorter = new Sorter()
//   stage_1: do { for (v0 of list) { if (!greater(v0, 1)) continue; sorter.add([v0, v0]) } } while (false)
//   stage_2: do { for (const row of sorter.finish()) { v0 = row[1]; if (run.emit(v0)) yield } } while (false)
import type { Variable } from '../plan/expression.js'
import { declaredBy, factsOfStep, factsOfSteps, mayRead } from '../plan/inspect.js'
import { isLoop, type Limit, type Return, type Step } from '../plan/step.js'
import { materialize } from '../runtime/columns.js'
import { Seen } from '../runtime/groups.js'
import { limitValue } from '../runtime/operators.js'
import { emitBuffer, emitCollect, emitSort, emitWindow } from './barriers.js'
import { lines, nameOf, type Body } from './code.js'
import { emit } from './expressions.js'
import { emitEnumerate, emitGraphSearch, emitHashJoin, emitScan } from './loops.js'
import type { Barrier, Piece, Place } from './stage.js'
import { emitUpsert, emitWrite } from './writes.js'

/** Makes the statement that takes one result. */
type Output = (value: string) => string

export function emitSteps(body: Body, steps: readonly Step[], output: Output): string {
  const { code } = body
  const variables = steps.flatMap(declaredBy)
  const statements = variables.map((variable) => `let ${nameOf(variable)} = null`)
  const { isUsed, liveFrom } = liveness(steps)
  let stage = code.newName('stage')
  let pieces: Piece[] = []
  let start = 0

  const endStage = (): void => {
    const loops = lines(...pieces.map(({ open }) => open), ...pieces.map(({ close }) => close).reverse())
    statements.push(
      lines(
        ...pieces.map(({ setup }) => setup),
        `${stage}: do {\n${loops}\n} while (false)`,
        ...pieces.map(({ finish }) => finish),
      ),
    )
  }
  const cross = ({ setup, gather, replay }: Barrier, position: number): void => {
    pieces.push({ setup, open: gather })
    endStage()
    stage = code.newName('stage')
    pieces = [replay]
    start = position
  }

  let mustFinish = false
  for (const [position, step] of steps.entries()) {
    const place = (): Place => ({ body, stage, mustFinish, steps, position, isUsed, liveFrom })
    const { writes } = factsOfStep(step)
    // Reads see the query's own writes, so whatever reads a collection ends before the first write to it.
    const before = writes.size > 0 ? steps.slice(start, position) : []
    if ((start > 0 || before.some(isLoop)) && mayRead(factsOfSteps(before), writes))
      cross(emitBuffer(place()), position)
    mustFinish ||= writes.size > 0

    const profiled = code.isProfiled && `run.profiler.enter(${code.slot(step)})`
    if (profiled) pieces.push({ open: profiled })
    const emitted = emitStep(place(), step, output)
    if ('gather' in emitted) {
      cross(
        { ...emitted, replay: { ...emitted.replay, open: lines(profiled, emitted.replay.open) } },
        position + 1,
      )
      mustFinish = false
    } else {
      pieces.push(emitted)
    }
    if (profiled) pieces.push({ open: `run.profiler.figuresOf(${code.slot(step)}).items++`, close: profiled })
  }
  endStage()
  return lines(...statements)
}

function liveness(steps: readonly Step[]): Pick<Place, 'isUsed' | 'liveFrom'> {
  const lastUse = new Map<Variable, number>()
  steps.forEach((step, position) =>
    factsOfStep(step).uses.forEach((variable) => lastUse.set(variable, position)),
  )
  const firstLoop = steps.findIndex((step) => isLoop(step) || step.kind === 'collect')
  return {
    isUsed: (variable) => lastUse.has(variable),
    liveFrom: (position) =>
      steps
        .slice(firstLoop < 0 ? steps.length : firstLoop, position)
        .flatMap(declaredBy)
        .filter((variable) => (lastUse.get(variable) ?? -1) >= position),
  }
}

function emitStep(place: Place, step: Step, output: Output): Piece | Barrier {
  const { body } = place
  switch (step.kind) {
    case 'scan':
      return emitScan(place, step)
    case 'enumerate':
      return emitEnumerate(place, step)
    case 'graph':
      return emitGraphSearch(place, step)
    case 'hash-join':
      return emitHashJoin(place, step)
    case 'materialize': {
      const { code } = body
      return {
        open: `${nameOf(step.out)} = ${code.call(materialize, 'run', code.slot(step.collection.name), emit(body, step.position))}`,
      }
    }
    case 'let':
      return { open: `${nameOf(step.out)} = ${emit(body, step.value)}` }
    case 'filter': {
      const profiled = body.code.isProfiled && `run.profiler.figuresOf(${body.code.slot(step)}).filtered++`
      return {
        open: `if (!${emit(body, step.condition)}) { ${lines('run.filtered++', profiled, 'continue')} }`,
      }
    }
    case 'limit':
      return emitLimit(place, step)
    case 'sort':
      return emitSort(place, step)
    case 'collect':
      return emitCollect(place, step)
    case 'window':
      return emitWindow(place, step)
    case 'write':
      return emitWrite(place, step)
    case 'upsert':
      return emitUpsert(place, step)
    case 'return':
      return emitReturn(place, step, output)
  }
}

/** The offset, and the number of the last row. */
export function emitRange(
  body: Body,
  { offset, count }: Pick<Limit, 'offset' | 'count'>,
): { offset: string; end: string } {
  const skipped = body.hoist(body.code.call(limitValue, emit(body, offset), '0'))
  return {
    offset: skipped,
    end: body.hoist(`${skipped} + ${body.code.call(limitValue, emit(body, count), 'Infinity')}`),
  }
}

function emitLimit({ body, stage, mustFinish }: Place, step: Limit): Piece {
  const { offset, end } = emitRange(body, step)
  const seen = body.code.newName('seen')
  const setup = `let ${seen} = 0`
  if (step.fullCount)
    return {
      setup,
      open: `if (++${seen} <= ${offset} || ${seen} > ${end}) continue`,
      finish: `run.fullCount = ${seen}`,
    }
  if (mustFinish) return { setup, open: `if (++${seen} <= ${offset} || ${seen} > ${end}) continue` }
  // The stage ends right after the last row, since the search for one more could take long.
  return {
    setup,
    open: lines(`if (++${seen} > ${end}) break ${stage}`, `if (${seen} > ${offset}) do {`),
    close: lines('} while (false)', `if (${seen} === ${end}) break ${stage}`),
  }
}

function emitReturn({ body }: Place, { value, distinct }: Return, output: Output): Piece {
  if (!distinct) return { open: output(emit(body, value)) }
  const [seen, result] = [body.code.newName('seen'), body.code.newName('result')]
  return {
    setup: `const ${seen} = ${body.code.construct(Seen, 'run')}`,
    open: lines(
      `const ${result} = ${emit(body, value)}`,
      `if (!${seen}.isNew(${result})) continue`,
      output(result),
    ),
    finish: `${seen}.finish()`,
  }
}
