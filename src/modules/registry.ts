import { arangoError } from '../values/errors.js'
import type { Log } from './host.js'

export interface ModuleContext {
  has(name: string): boolean
  /** Another module of the same registry. */
  require(name: string): unknown
  /** Where `console` and `print` write. */
  readonly log: Log
}

/** Builds a module's exports. Each call gives new objects, so that services share none. */
export type ModuleFactory = (context: ModuleContext) => unknown

export type ModuleTable = Readonly<Record<string, ModuleFactory>>

/** `org/arangodb/x` is the 2.x spelling of `@arangodb/x`. */
export const canonicalModuleName = (name: string): string =>
  name.replace(/^org\/arangodb(?=\/|$)/, '@arangodb')

/** The built-in modules as one service sees them. Each is built when it is first required. */
export class ModuleRegistry implements ModuleContext {
  readonly #loaded = new Map<string, unknown>()

  constructor(
    private readonly table: ModuleTable,
    readonly log: Log,
  ) {}

  has(name: string): boolean {
    return Object.hasOwn(this.table, canonicalModuleName(name))
  }

  require(name: string): unknown {
    const canonical = canonicalModuleName(name)
    if (!this.#loaded.has(canonical)) {
      const build = this.has(canonical) ? this.table[canonical] : undefined
      if (!build) throw arangoError('MODULE_NOT_FOUND', `cannot locate module '${name}'`)
      this.#loaded.set(canonical, build(this))
    }
    return this.#loaded.get(canonical)
  }
}
