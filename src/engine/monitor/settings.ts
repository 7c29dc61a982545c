import { arangoError } from '../../values/errors.js'
import type { ValueObject } from '../../values/value.js'
import type { SharedRecords } from './shared-records.js'

const MEBIBYTE = 1024 * 1024

export const TRACKING_DEFAULTS = {
  enabled: true,
  trackSlowQueries: true,
  trackBindVars: true,
  maxSlowQueries: 64,
  slowQueryThreshold: 10,
  slowStreamingQueryThreshold: 10,
  maxQueryStringLength: 4096,
}

export const RESULT_CACHE_DEFAULTS = {
  mode: 'off',
  maxResults: 128,
  maxResultsSize: 256 * MEBIBYTE,
  maxEntrySize: 16 * MEBIBYTE,
  includeSystem: false,
}

export type TrackingSettings = typeof TRACKING_DEFAULTS
export type ResultCacheSettings = typeof RESULT_CACHE_DEFAULTS

/** Settings that all threads share until the server stops. Reading them costs one atomic load. */
export class SharedSettings<T extends ValueObject> {
  #version = -1
  #current: T

  constructor(
    private readonly records: SharedRecords<ValueObject>,
    private readonly group: number,
    private readonly defaults: T,
  ) {
    this.#current = defaults
  }

  get current(): T {
    const { version } = this.records
    if (version !== this.#version) {
      this.#current = { ...this.defaults, ...this.records.hit(this.group, 0)?.head }
      this.#version = version
    }
    return this.#current
  }

  /** Unknown names are ignored. */
  change(changes: ValueObject): void {
    const changed: ValueObject = { ...this.current }
    for (const [name, fallback] of Object.entries(this.defaults)) {
      const value = changes[name] ?? null
      if (value === null) continue
      if (typeof value !== typeof fallback || (typeof value === 'number' && value < 0)) {
        const expected = typeof fallback === 'number' ? 'number that is not negative' : typeof fallback
        throw arangoError('BAD_PARAMETER', `${name} must be a ${expected}`)
      }
      changed[name] = value
    }
    this.records.put(this.group, 0, changed, { records: 1 })
  }
}
