import { arangoError, type ArangoError, type ErrorName } from '../../values/errors.js'
import { isCollectionName } from '../../values/names.js'
import { getAttribute, isObject, type Value, type ValueObject } from '../../values/value.js'
import type { Catalog, CollectionShape } from '../data-source.js'
import type { Warning } from '../runtime/run.js'
import { didYouMean, locatedError } from '../syntax/located-error.js'
import type * as syntax from '../syntax/tree.js'
import { Assumptions } from './assumptions.js'
import { planExpression } from './plan-expression.js'
import { constant, type Expr, type Variable } from './expression.js'
import { isInvariant } from './inspect.js'
import { topDown, type Change } from './rewrite.js'

const MAX_COLLECTIONS = 2048

/** What is known while one query is planned and optimized. */
export class Planner {
  readonly assumptions: Assumptions
  readonly variables: Variable[]
  readonly reads = new Set<string>()
  /** While the plan is built, those of the operations so far. */
  readonly writes = new Set<string>()
  /** Every run of the plan gives them again. */
  readonly warnings: Warning[] = []
  /** For the variable of a scan, why indexes that look fit were not used. */
  readonly notes = new Map<Variable, string[]>()
  readonly #definitions = new Map<Variable, Expr>()

  constructor(
    readonly query: syntax.Query,
    readonly catalog: Catalog,
    bindVars: ValueObject,
    /** A plan that is shown has its bind values as constants, and notes on its indexes. */
    readonly isShown = false,
  ) {
    this.assumptions = new Assumptions(bindVars)
    this.variables = [...query.variables]
  }

  /** As in ArangoDB, a variable that the query does not name is called by its number. */
  newVariable(): Variable {
    const variable = { id: this.variables.length, name: String(this.variables.length) }
    this.variables.push(variable)
    return variable
  }

  readonly warn = (code: ErrorName | number, message?: string): null => {
    this.warnings.push({ code, message })
    return null
  }

  error(name: ErrorName, message: string, place: syntax.Span): ArangoError {
    return locatedError(name, message, this.query.text, place.start)
  }

  noteDefinition(variable: Variable, value: Expr): void {
    this.#definitions.set(variable, value)
  }

  /** Plans an expression that may depend on bind values only. */
  invariant(node: syntax.Expression, error: ErrorName, what: string): Expr {
    const expr = this.#resolve(planExpression(this, node))
    if (isInvariant(expr)) return expr
    throw this.error(error, `${what} must be known before the query runs`, node)
  }

  constant(node: syntax.Expression, error: ErrorName, what: string): Value {
    return this.assumptions.valueOf(this.invariant(node, error, what))
  }

  options(node: syntax.ObjectLiteral | undefined): ValueObject {
    const options = node && this.constant(node, 'QUERY_COMPILE_TIME_OPTIONS', 'OPTIONS')
    return isObject(options) ? options : {}
  }

  nameOf(reference: syntax.CollectionReference): string {
    if (reference.kind === 'collection') return reference.name
    const name = this.assumptions.pin(reference.name)
    if (typeof name === 'string') return name
    throw this.error(
      'QUERY_BIND_PARAMETER_TYPE',
      `bind parameter '${reference.name}' must be a collection name`,
      reference,
    )
  }

  /** Finds a collection that the query reads or writes at this point. */
  collection(reference: syntax.CollectionReference): CollectionShape {
    const name = this.nameOf(reference)
    const shape = this.catalog.collection(name)
    if (!shape) throw this.#unknownCollection(name, reference)
    if (this.writes.has(shape.name)) throw this.accessAfterWrite(`collection '${name}'`, reference)
    this.noteRead(shape.name)
    return shape
  }

  noteRead(collection: string): void {
    if (this.reads.add(collection).size <= MAX_COLLECTIONS) return
    throw arangoError('QUERY_TOO_MANY_COLLECTIONS', `a query may use ${MAX_COLLECTIONS} collections`)
  }

  accessAfterWrite(what: string, place: syntax.Span): ArangoError {
    return this.error('QUERY_ACCESS_AFTER_MODIFICATION', `access after data-modification by ${what}`, place)
  }

  /** Replaces the variables that depend on bind values alone by their values. */
  readonly #resolve: Change = topDown((expr) => {
    const definition = expr.kind === 'variable' && this.#definitions.get(expr.variable)
    if (!definition) return undefined
    if (definition.kind === 'parameter') return definition
    const resolved = this.#resolve(definition)
    const value = isInvariant(resolved) ? constant(this.assumptions.valueOf(resolved)) : undefined
    if (value) this.#definitions.set(expr.variable, value)
    else this.#definitions.delete(expr.variable)
    return value
  })

  #unknownCollection(name: string, place: syntax.Span): ArangoError {
    if (!isCollectionName(name, true))
      return this.error('ARANGO_ILLEGAL_NAME', `illegal name: ${JSON.stringify(name)}`, place)
    const variables = this.query.variables.map((variable) => variable.name)
    const advice = variables.includes(name)
      ? '; the variable of this name is not visible here'
      : didYouMean(name, [
          ...variables,
          ...this.catalog.collectionNames().map((collection) => collection.name),
        ])
    return this.error('ARANGO_DATA_SOURCE_NOT_FOUND', `collection or view not found: ${name}${advice}`, place)
  }
}

/** Reads `OPTIONS`, and warns of a name that is not `known`. */
export function readOptions(
  planner: Planner,
  node: syntax.ObjectLiteral | undefined,
  operation: string,
  known: readonly string[],
): (name: string) => Value {
  const options = planner.options(node)
  for (const name of Object.keys(options).filter((given) => !known.includes(given))) {
    planner.warn(
      'QUERY_INVALID_OPTIONS_ATTRIBUTE',
      `unknown OPTIONS attribute '${name}' in ${operation}${didYouMean(name, known)}`,
    )
  }
  return (name) => getAttribute(options, name)
}
