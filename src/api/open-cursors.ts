import type { QueryCursor } from '../backend/queries.js'
import { newThreadBoundId } from '../backend/thread-ids.js'
import type { HttpResponse } from '../http/message.js'
import { success } from '../http/responses.js'
import { arangoError } from '../values/errors.js'
import type { ApiRequest } from './request.js'

const MAX_CURSORS_PER_WORKER = 10_000

/** A streaming cursor holds a snapshot, and an old snapshot stalls the store's checkpoints. */
const MAX_CURSOR_AGE_SECONDS = 6 * 3600

export interface Paging {
  batchSize: number
  /** Seconds without a request after which the cursor is dropped. */
  ttl: number
  withCount: boolean
  /** Keeps the latest batch, so that a client who lost it can ask again. */
  allowRetry: boolean
}

const cursorsOfThisThread = new Map<string, OpenCursor>()

/** A query's rows on their way to a client, batch by batch. It lives on one worker, to which its id leads. */
export class OpenCursor {
  readonly id: string
  readonly #database: string
  readonly #user: string | undefined
  readonly #endsAt = Date.now() + MAX_CURSOR_AGE_SECONDS * 1000
  #batchNumber = 0
  #latestBatch: object | undefined
  #expiry: NodeJS.Timeout | undefined
  #releaseWorker: (() => void) | undefined

  private constructor(
    private readonly rows: QueryCursor,
    private readonly paging: Paging,
    { http, host }: ApiRequest,
  ) {
    this.id = newThreadBoundId(host.thread)
    this.#database = http.database
    this.#user = http.user
  }

  /** Answers with the first batch, and keeps the cursor if there is more. */
  static respond(request: ApiRequest, paging: Paging, run: () => QueryCursor): HttpResponse {
    // Refused before the query runs, since it may write.
    if (cursorsOfThisThread.size >= MAX_CURSORS_PER_WORKER) {
      throw arangoError(
        'RESOURCE_LIMIT',
        `too many open cursors: a worker holds at most ${MAX_CURSORS_PER_WORKER}`,
        { status: 503 },
      )
    }
    return success(new OpenCursor(run(), paging, request).#advance(request), 201)
  }

  /** Another user's cursor is as unknown as one that has ended. */
  static find({ http }: ApiRequest, id: string): OpenCursor {
    const cursor = cursorsOfThisThread.get(id)
    if (cursor && cursor.#database === http.database && cursor.#user === http.user) return cursor
    throw arangoError(
      'CURSOR_NOT_FOUND',
      'cursor not found: it has ended, or another node has it (several nodes need sticky routing)',
    )
  }

  /** The next batch, or the one with the given number. */
  batch(request: ApiRequest, number = this.#batchNumber + 1): HttpResponse {
    if (number === this.#batchNumber && this.#latestBatch) {
      this.#keep(request)
      return success(this.#latestBatch)
    }
    if (number !== this.#batchNumber + 1 || !this.rows.hasMore()) {
      throw arangoError('HTTP_NOT_FOUND', `batch ${number} of the cursor is not available`)
    }
    return success(this.#advance(request))
  }

  close(): void {
    cursorsOfThisThread.delete(this.id)
    clearTimeout(this.#expiry)
    this.#releaseWorker?.()
    this.rows.dispose()
  }

  #advance(request: ApiRequest): object {
    const { rows, paging } = this
    let isKept = false
    try {
      const result = rows.take(paging.batchSize)
      const hasMore = rows.hasMore()
      const batch = {
        result,
        hasMore,
        id: hasMore || paging.allowRetry ? this.id : undefined,
        nextBatchId: hasMore ? String(this.#batchNumber + 2) : undefined,
        count: paging.withCount ? rows.count : undefined,
        extra: hasMore && rows.count === undefined ? undefined : rows.extra(),
        cached: rows.cached,
        planCacheKey: rows.planCacheKey,
      }
      this.#batchNumber++
      if (paging.allowRetry) this.#latestBatch = batch
      isKept = batch.id !== undefined
      return batch
    } finally {
      if (isKept) this.#keep(request)
      else this.close()
    }
  }

  #keep({ host }: ApiRequest): void {
    cursorsOfThisThread.set(this.id, this)
    this.#releaseWorker ??= host.retain()
    clearTimeout(this.#expiry)
    const delay = Math.min(this.paging.ttl * 1000, this.#endsAt - Date.now())
    this.#expiry = setTimeout(() => this.close(), delay).unref()
  }
}
