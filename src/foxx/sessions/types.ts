import type { FoxxRequest, FoxxResponse } from '../router/index.js'

export interface Session {
  uid: unknown
  created: number
  data: unknown
  [other: string]: unknown
}

/** Turns identifiers into sessions and back. A service's own storage may be asynchronous. */
export interface SessionStorage {
  new?: () => unknown
  fromClient(sid: string): unknown
  forClient(session: unknown): unknown
}

/** Carries session identifiers in requests and responses. */
export interface SessionTransport {
  get?(req: FoxxRequest): unknown
  set?(res: FoxxResponse, sid: unknown): void
  clear?(res: FoxxResponse): void
}

export const DEFAULT_TTL_SECONDS = 60 * 60

export const newSession = (): Session => ({ uid: null, created: Date.now(), data: null })
