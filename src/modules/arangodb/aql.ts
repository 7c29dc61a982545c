import { isObject } from '../../values/value.js'

export interface AqlQuery {
  query: string
  bindVars: Record<string, unknown>
}

interface AqlLiteral {
  toAQL(): string
}

interface AqlTag {
  (strings: readonly string[], ...values: unknown[]): AqlQuery
  literal(value: unknown): AqlLiteral
  join(values: readonly unknown[], separator?: string): AqlQuery
}

interface Template {
  strings: readonly string[]
  args: readonly unknown[]
}

interface Fragment {
  _source(): Template
}

// Both are told by a function, so that parsed JSON from a client can never pass for query text.
const isFragment = (value: unknown): value is Fragment =>
  isObject(value) && typeof value._source === 'function'

export const isLiteral = (value: unknown): value is AqlLiteral =>
  isObject(value) && typeof value.toAQL === 'function'

const isCollection = (value: unknown): value is { name(): string } =>
  isObject(value) && Boolean(value.isArangoCollection) && typeof value.name === 'function'

class QueryBuilder {
  text = ''
  readonly bindVars: Record<string, unknown> = {}
  readonly #names = new Map<unknown, string>()

  addTemplate({ strings, args }: Template): void {
    this.text += strings[0] ?? ''
    for (let index = 0; index < args.length; index++) {
      this.#addValue(args[index])
      this.text += strings[index + 1] ?? ''
    }
  }

  #addValue(value: unknown): void {
    if (value === undefined) return
    if (isFragment(value)) this.addTemplate(value._source())
    else if (isLiteral(value)) this.text += value.toAQL()
    else this.text += `@${this.#names.get(value) ?? this.#bind(value)}`
  }

  #bind(value: unknown): string {
    const collection = isCollection(value)
    const name = `${collection ? '@' : ''}value${this.#names.size}`
    this.#names.set(value, name)
    this.bindVars[name] = collection ? value.name() : value
    return name
  }
}

function buildQuery(template: Template): AqlQuery & Fragment {
  const builder = new QueryBuilder()
  builder.addTemplate(template)
  return { query: builder.text, bindVars: builder.bindVars, _source: () => template }
}

function literal(value: unknown): AqlLiteral {
  if (isLiteral(value)) return value
  const text = value === undefined ? '' : String(value as string)
  return { toAQL: () => text }
}

function join(values: readonly unknown[], separator = ' '): AqlQuery {
  const strings = values.map((_, index) => (index === 0 ? '' : separator))
  return buildQuery({ strings, args: [...values] })
}

export function createAql(): AqlTag {
  const tag = (strings: readonly string[], ...args: unknown[]): AqlQuery => buildQuery({ strings, args })
  return Object.assign(tag, { literal, join })
}

export const aql = createAql()
