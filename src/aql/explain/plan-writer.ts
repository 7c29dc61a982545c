import type { ValueObject } from '../../values/value.js'
import { rowsAfter } from '../optimizer/estimates.js'
import type { Expr, Subquery, Variable } from '../plan/expression.js'
import type { Planner } from '../plan/planner.js'
import type { Step } from '../plan/step.js'
import type { AstNode } from './ast-nodes.js'
import { showExpression } from './expressions.js'
import { describeStep } from './steps.js'

/** Writes steps as ArangoDB's list of nodes, in which every operand is a variable and subqueries are spliced in. */
export class PlanWriter {
  readonly nodes: ValueObject[] = []
  /** For each node the step that it shows, if it is the last node of one. */
  readonly steps: (Step | undefined)[] = []
  readonly #variables = new Set<Variable>()
  rows = 1
  cost = 0

  constructor(
    readonly planner: Planner,
    steps: readonly Step[],
  ) {
    this.#add({ type: 'SingletonNode' })
    this.write(steps)
  }

  get variables(): ValueObject[] {
    return [...this.#variables].map((variable) => this.variable(variable))
  }

  write(steps: readonly Step[]): void {
    for (const step of steps) {
      if (step.kind === 'let' && step.value.kind === 'subquery') {
        this.#splice(step.value, step.out)
        continue
      }
      const node = describeStep(this, step)
      this.rows = rowsAfter(step, this.rows, (collection) => collection.estimatedCount())
      this.#add(node, step)
    }
  }

  variable(variable: Variable): ValueObject {
    this.#variables.add(variable)
    return { ...variable }
  }

  expression(expr: Expr): AstNode {
    return showExpression(expr, (subquery) => this.#splice(subquery))
  }

  /** The variable that holds a value, with a node that computes it if need be. */
  operand(expr: Expr): ValueObject {
    if (expr.kind === 'variable') return this.variable(expr.variable)
    if (expr.kind === 'subquery') return this.variable(this.#splice(expr))
    const expression = this.expression(expr)
    const outVariable = this.variable(this.planner.newVariable())
    this.#add({ type: 'CalculationNode', expression, outVariable })
    return { ...outVariable }
  }

  #splice({ steps }: Subquery, out = this.planner.newVariable()): Variable {
    const { rows } = this
    const last = steps.at(-1)
    const result = last?.kind === 'return' && !last.distinct ? last : undefined
    this.#add({ type: 'SubqueryStartNode' })
    this.write(result ? steps.slice(0, -1) : steps)
    const input = result && { inVariable: this.operand(result.value) }
    this.rows = rows
    this.#add({ type: 'SubqueryEndNode', ...input, outVariable: this.variable(out) }, result)
    return out
  }

  #add({ type = null, ...fields }: ValueObject, step?: Step): void {
    const id = this.nodes.length + 1
    this.cost += this.rows
    const estimates = { estimatedCost: Math.round(this.cost), estimatedNrItems: Math.round(this.rows) }
    this.nodes.push({ type, dependencies: id > 1 ? [id - 1] : [], id, ...estimates, ...fields })
    this.steps.push(step)
  }
}
