import { compileFunction } from 'node:vm'
import type { Variable } from '../plan/expression.js'

export const nameOf = ({ id }: Variable): string => `v${id}`

/**
 * The JavaScript of one query. Its text is made of fixed pieces and numbers alone: every other value, and
 * so all that a user wrote, reaches it through a slot.
 */
export class Code {
  readonly #slots = new Map<unknown, string>()
  readonly #functions: string[] = []
  #names = 0
  #places = 0

  constructor(readonly isProfiled = false) {}

  /** The name under which the code finds a value. */
  slot(value: unknown): string {
    if (value === null || value === undefined || typeof value === 'boolean') return String(value)
    if (typeof value === 'number') return `(${value})`
    let name = this.#slots.get(value)
    if (!name) this.#slots.set(value, (name = `s${this.#slots.size}`))
    return name
  }

  call(callee: (...args: never[]) => unknown, ...args: string[]): string {
    return `${this.slot(callee)}(${args.join(', ')})`
  }

  construct(type: new (...args: never[]) => unknown, ...args: string[]): string {
    return `new ${this.slot(type)}(${args.join(', ')})`
  }

  newName(stem: string): string {
    return `${stem}_${this.#names++}`
  }

  /** A position in `Run.caches`. */
  newPlace(): string {
    return String(this.#places++)
  }

  /**
   * Adds a function of `run` and the given variables, and returns its name. Functions take what they need as
   * arguments, because a variable that a closure captures is slower for all code that uses it.
   */
  define(
    parameters: readonly string[],
    write: (body: Body) => string,
    keyword: 'function' | 'function*' = 'function',
  ): string {
    const name = this.newName('f')
    const body = new Body(this)
    const statements = write(body)
    this.#functions.push(
      `${keyword} ${name}(${['run', ...parameters].join(', ')}) {\n${body.prologue()}${statements}\n}`,
    )
    return name
  }

  /** Compiles all functions and returns one of them. */
  link(name: string): unknown {
    const slots = [...this.#slots.values()].map((slot, position) => `const ${slot} = slots[${position}]`)
    const text = ["'use strict'", ...slots, ...this.#functions, `return ${name}`].join('\n')
    return (compileFunction(text, ['slots']) as (slots: unknown[]) => unknown)([...this.#slots.keys()])
  }
}

/** One function of the code. */
export class Body {
  readonly #constants = new Map<string, string>()

  constructor(readonly code: Code) {}

  /** A name for an expression that is evaluated once, when the function starts. */
  hoist(expression: string): string {
    let name = this.#constants.get(expression)
    if (!name) this.#constants.set(expression, (name = this.code.newName('k')))
    return name
  }

  prologue(): string {
    return [...this.#constants].map(([expression, name]) => `const ${name} = ${expression};\n`).join('')
  }
}

/** Joins statements, and leaves out those that are missing. */
export const lines = (...statements: (string | false | undefined)[]): string =>
  statements.filter(Boolean).join(';\n')
