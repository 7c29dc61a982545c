import type { Variable } from '../plan/expression.js'
import type { Step } from '../plan/step.js'
import type { Body } from './code.js'

/** Statements that wrap the code of the steps after a step. `continue` drops a row. */
export interface Piece {
  /** Runs once, before the first row. */
  readonly setup?: string
  readonly open: string
  readonly close?: string
  /** Runs once, after the last row. */
  readonly finish?: string
}

/** A step that needs all its input: `gather` ends one stage, and `replay` starts the next. */
export interface Barrier {
  readonly setup: string
  readonly gather: string
  readonly replay: Piece
}

/** Where a step stands. */
export interface Place {
  readonly body: Body
  /** The label of the stage, which is one nest of loops. */
  readonly stage: string
  /** Whether the stage must see all its rows, since it writes. */
  readonly mustFinish: boolean
  readonly steps: readonly Step[]
  readonly position: number
  /** Whether this step or a later one reads the variable. */
  readonly isUsed: (variable: Variable) => boolean
  /** The variables that differ from row to row, and that are read at the given position or later. */
  readonly liveFrom: (position: number) => Variable[]
}
