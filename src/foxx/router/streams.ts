import { AsyncResource } from 'node:async_hooks'
import type { Chunk } from '../../http/message.js'
import { isObject } from '../../values/value.js'

type Items = Iterable<unknown> | AsyncIterable<unknown>

/** A function is given a signal that is aborted when the stream ends early. */
export type Source = Items | ((signal: AbortSignal) => Items)

export interface StreamOptions {
  encode(item: unknown): Chunk
  /** Sent first, and again whenever the source has been silent for a while. */
  keepAlive?: string
  onError(error: unknown): void
}

const KEEP_ALIVE_MS = 15_000
const SILENT = Symbol('silent')

/**
 * Pulls from a service's source only as fast as the server pulls from the result, and in the
 * asynchronous context of the request. This is no generator, because a generator that waits for
 * its source cannot be ended until the source yields, and the client may be long gone by then.
 */
export function streamOf(source: Source, options: StreamOptions): AsyncIterableIterator<Chunk> {
  const ending = new AbortController()
  const iterator = iteratorOf(typeof source === 'function' ? source(ending.signal) : source)
  const pull = AsyncResource.bind(async () => iterator.next())
  const close = AsyncResource.bind(async () => {
    ending.abort()
    return iterator.return?.()
  })
  const { keepAlive } = options
  let greeted = false
  let pending: Promise<IteratorResult<unknown>> | undefined

  return {
    [Symbol.asyncIterator]() {
      return this
    },
    async next() {
      if (keepAlive && !greeted) {
        greeted = true
        return { value: keepAlive }
      }
      try {
        pending ??= pull()
        const result = await (keepAlive ? orSilence(pending) : pending)
        if (result === SILENT) return { value: keepAlive ?? '' }
        pending = undefined
        return result.done ? { done: true, value: undefined } : { value: options.encode(result.value) }
      } catch (error) {
        if (!ending.signal.aborted) options.onError(error)
        close().catch(() => {})
        throw error
      }
    },
    async return() {
      close().catch((error: unknown) => options.onError(error))
      return { done: true, value: undefined }
    },
  }
}

function iteratorOf(source: Items): Iterator<unknown> | AsyncIterator<unknown> {
  if (typeof source === 'object' && source !== null) {
    if (Symbol.asyncIterator in source) return source[Symbol.asyncIterator]()
    if (Symbol.iterator in source) return source[Symbol.iterator]()
  }
  throw new TypeError('A streamed response needs an iterable or an async iterable')
}

async function orSilence<T>(pending: Promise<T>): Promise<T | typeof SILENT> {
  let timer: NodeJS.Timeout | undefined
  const silence = new Promise<typeof SILENT>((resolve) => {
    timer = setTimeout(resolve, KEEP_ALIVE_MS, SILENT).unref()
  })
  try {
    return await Promise.race([pending, silence])
  } finally {
    clearTimeout(timer)
  }
}

/** Text and bytes go as they are, and anything else as one line of JSON. */
export const encodeChunk = (item: unknown): Chunk =>
  typeof item === 'string' || item instanceof Uint8Array ? item : `${JSON.stringify(item)}\n`

const EVENT_FIELDS = ['event', 'id', 'retry']

/** An item is the event's data, unless it is an object of `data` and at most `event`, `id` and `retry`. */
export function encodeEvent(item: unknown): string {
  const isEnvelope =
    isObject(item) &&
    'data' in item &&
    Object.keys(item).every((key) => key === 'data' || EVENT_FIELDS.includes(key))
  const fields = isEnvelope ? item : { data: item }
  let text = ''
  for (const name of EVENT_FIELDS) {
    const value = fields[name] as string | number | undefined
    if (value === undefined) continue
    if (/[\r\n]/.test(String(value)))
      throw new TypeError(`The "${name}" of an event cannot hold a line break`)
    text += `${name}: ${value}\n`
  }
  const data = typeof fields.data === 'string' ? fields.data : JSON.stringify(fields.data ?? null)
  return `${text}data: ${data.split(/\r\n|\r|\n/).join('\ndata: ')}\n\n`
}
