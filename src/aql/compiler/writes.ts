import type { Variable } from '../plan/expression.js'
import type { Upsert, Write } from '../plan/step.js'
import { upsertSelector, write, type WriteTarget } from '../runtime/writer.js'
import { lines, nameOf } from './code.js'
import { emit } from './expressions.js'
import type { Piece, Place } from './stage.js'

export function emitWrite(place: Place, step: Write): Piece {
  const { body } = place
  const { code } = body
  const [document, written] = [code.newName('document'), code.newName('written')]
  const target = code.slot(targetOf(place, step, step.old))
  const selector = step.key ? emit(body, step.key) : document
  return {
    open: lines(
      `const ${document} = ${step.document ? emit(body, step.document) : 'null'}`,
      `const ${written} = ${code.call(write, 'run', target, code.slot(step.action), selector, document)}`,
      `if (!${written}) continue`,
      step.old && `${nameOf(step.old)} = ${written}.old`,
      step.new && `${nameOf(step.new)} = ${written}.new`,
    ),
  }
}

export function emitUpsert(place: Place, step: Upsert): Piece {
  const { body } = place
  const { code } = body
  const [document, written, old] = [code.newName('document'), code.newName('written'), nameOf(step.old)]
  const target = code.slot(targetOf(place, step, undefined))
  const kind = `${old} ? ${code.slot(step.action)} : ${code.slot('insert')}`
  return {
    open: lines(
      `${old} = ${emit(body, step.lookup)}`,
      `const ${document} = ${old} ? ${emit(body, step.change)} : ${emit(body, step.insert)}`,
      `const ${written} = ${code.call(write, 'run', target, kind, code.call(upsertSelector, old, document), document)}`,
      `if (!${written}) continue`,
      step.new && `${nameOf(step.new)} = ${written}.new`,
    ),
  }
}

function targetOf({ isUsed }: Place, step: Write | Upsert, old: Variable | undefined): WriteTarget {
  const { ignoreErrors, ...options } = step.settings
  const isWanted = (variable: Variable | undefined): boolean => variable !== undefined && isUsed(variable)
  return {
    collection: step.collection.name,
    ignoreErrors,
    options: { ...options, returnOld: isWanted(old), returnNew: isWanted(step.new) },
  }
}
