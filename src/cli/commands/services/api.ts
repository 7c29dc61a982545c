import { stringifyJson } from '../../../values/json.js'
import { isObject } from '../../../values/value.js'
import { Client, targetOf, type CLIENT_FLAGS, type RequestOptions } from '../../client.js'
import { splitAssignment, usageError, type FlagValues } from '../../flags.js'
import { print, printable } from '../../output.js'

type ClientFlags = FlagValues<typeof CLIENT_FLAGS>

/** `/_api/foxx` for the service at one mount. */
export class ServiceApi {
  readonly #client: Client

  constructor(
    flags: ClientFlags,
    readonly mount?: string,
  ) {
    this.#client = new Client(targetOf(flags))
  }

  get url(): string {
    const { url, database } = this.#client.target
    return `${url}/_db/${encodeURIComponent(database)}${this.mount}`
  }

  json<T>(method: string, path: string, options?: RequestOptions): Promise<T> {
    return this.#client.json(method, `/_api/foxx${path}`, this.#withMount(options))
  }

  bytes(method: string, path: string, options?: RequestOptions): Promise<Buffer> {
    return this.#client.bytes(method, `/_api/foxx${path}`, this.#withMount(options))
  }

  #withMount(options?: RequestOptions): RequestOptions {
    return { ...options, query: { ...options?.query, mount: this.mount } }
  }
}

/** Reads `name=value` pairs. The server converts each text to the type that the manifest declares. */
export function readAssignments(pairs: string[], { lists = false } = {}): Record<string, string | string[]> {
  return Object.fromEntries(
    pairs.map((pair) => {
      const [name, value = ''] = splitAssignment(pair)
      if (!name) throw usageError(`expected NAME=VALUE, not '${pair}'`)
      return [name, lists && value.includes(',') ? value.split(',') : value]
    }),
  )
}

export const asText = (value: unknown): string =>
  isObject(value) || Array.isArray(value) ? stringifyJson(value) : String(value)

export function printColumns(rows: string[][]): void {
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0))
  for (const row of rows) {
    print(
      printable(
        row
          .map((cell, column) => cell.padEnd(widthOf(column)))
          .join('  ')
          .trimEnd(),
      ),
    )
  }
}
