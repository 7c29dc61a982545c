import { prepareQuery } from '../../aql/index.js'
import type { PreparedQuery } from '../../aql/prepared-query.js'
import type { MonitoredQuery } from '../monitor/index.js'
import type { QueryContext } from './context.js'

const MAX_TEXTS = 500
const MAX_PLANS_PER_TEXT = 16
/** Plans hold their constants, so their size follows that of their text and pinned bind values. */
const MAX_CHARACTERS = 2_000_000

interface Entry {
  readonly plans: PreparedQuery[]
  characters: number
}

/** The compiled plans of one database on one thread. The text that was used longest ago leaves first. */
export class PlanCache {
  readonly #entries = new Map<string, Entry>()
  #characters = 0
  #version: string | undefined

  constructor(private readonly context: Pick<QueryContext, 'catalog' | 'catalogVersion'>) {}

  planFor(request: MonitoredQuery): PreparedQuery {
    const { query, bindVars, options } = request
    if (options.profile) return prepareQuery(this.context.catalog, request)
    this.#forgetStalePlans()
    const variant =
      options.fullCount || options.optimizer ? JSON.stringify([options.fullCount, options.optimizer]) : ''
    const key = `${variant}\n${query}`
    const entry = this.#entries.get(key) ?? { plans: [], characters: 0 }
    let plan = entry.plans.find((candidate) => candidate.fits(bindVars))
    if (!plan) {
      plan = prepareQuery(this.context.catalog, request)
      this.#add(entry, plan, query.length + JSON.stringify(plan.pinnedBindVars).length)
    }
    this.#entries.delete(key)
    this.#entries.set(key, entry)
    this.#trim()
    return plan
  }

  #forgetStalePlans(): void {
    const version = this.context.catalogVersion()
    if (version === this.#version) return
    this.#version = version
    this.#entries.clear()
    this.#characters = 0
  }

  #add(entry: Entry, plan: PreparedQuery, characters: number): void {
    if (entry.plans.length === MAX_PLANS_PER_TEXT) {
      this.#characters -= entry.characters
      entry.characters = entry.plans.length = 0
    }
    entry.plans.unshift(plan)
    entry.characters += characters
    this.#characters += characters
  }

  #trim(): void {
    while (this.#entries.size > MAX_TEXTS || this.#characters > MAX_CHARACTERS) {
      const [key, entry] = this.#entries.entries().next().value as [string, Entry]
      this.#entries.delete(key)
      this.#characters -= entry.characters
    }
  }
}
