import type { Variable } from './tree.js'

interface Scope {
  /** A `loop` lasts to the end of its query, or to the next COLLECT. */
  readonly kind: 'query' | 'loop' | 'inline'
  readonly variables: Map<string, Variable>
}

/** Which variables are visible at the place that the parser has reached. */
export class Scopes {
  readonly all: Variable[] = []
  readonly #stack: Scope[] = []
  /** CURRENT, OLD and NEW. They may be declared again, and yield to a user's variable of their name. */
  readonly #implicit = new Set<Variable>()

  get isInLoop(): boolean {
    return this.#stack.at(-1)?.kind === 'loop'
  }

  get isInSubquery(): boolean {
    return this.#stack.findLastIndex(({ kind }) => kind === 'query') > 0
  }

  within<T>(kind: 'query' | 'inline', parse: () => T): T {
    const depth = this.#stack.length
    this.#stack.push({ kind, variables: new Map() })
    const parsed = parse()
    this.#stack.length = depth
    return parsed
  }

  enterLoop(): void {
    if (!this.isInLoop) this.#stack.push({ kind: 'loop', variables: new Map() })
  }

  /** Hides what the loops of the innermost query have declared. */
  forgetLoopVariables(): void {
    if (this.isInLoop) this.#stack.at(-1)?.variables.clear()
  }

  find(name: string): Variable | undefined {
    return this.#stack.findLast(({ variables }) => variables.has(name))?.variables.get(name)
  }

  isTaken(name: string): boolean {
    const variable = this.find(name)
    return variable !== undefined && !this.#implicit.has(variable)
  }

  /** Makes a variable that is not visible until it is passed to `reveal`. */
  create(name: string): Variable {
    const variable = { id: this.all.length, name }
    this.all.push(variable)
    return variable
  }

  reveal(variable: Variable): void {
    this.#stack.at(-1)?.variables.set(variable.name, variable)
  }

  revealImplicit(variable: Variable): void {
    this.#implicit.add(variable)
    if (!this.isTaken(variable.name)) this.reveal(variable)
  }

  declareImplicit(name: 'CURRENT' | 'OLD' | 'NEW'): Variable {
    const variable = this.create(name)
    this.revealImplicit(variable)
    return variable
  }

  /** What `COLLECT ... INTO` keeps: the variables declared inside any loop, or all when there is no loop. */
  collectable(): Variable[] {
    const firstLoop = this.#stack.findIndex(({ kind }) => kind === 'loop')
    return this.#stack
      .slice(Math.max(firstLoop, 0))
      .flatMap(({ variables }) => [...variables.values()])
      .filter((variable) => !this.#implicit.has(variable))
  }
}
