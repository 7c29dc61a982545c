import { Store } from '../lib/store.js'
import { bodyOf, exchange } from './http.js'

const RENEWAL_INTERVAL_MS = 45_000

export interface Session {
  /** Undefined on a server without authentication. */
  user?: string
  hasExpired?: boolean
}

export const session = new Store<Session | undefined>(undefined)

// Pages of services share this origin, and with it cookies and storage. So the token lives here alone.
let token: string | undefined

export const credentials = (): Record<string, string> => (token ? { authorization: `Bearer ${token}` } : {})

/** Starts a session at once if the server asks for no login. */
export async function connect(): Promise<true> {
  const { authentication } = await bodyOf<{ authentication: boolean }>(
    await exchange('GET', '/_open/console'),
  )
  if (!authentication) session.set({})
  return true
}

export async function logIn(username: string, password: string): Promise<void> {
  const response = await exchange('POST', '/_open/auth', { body: { username, password } })
  token = (await bodyOf<{ jwt: string }>(response)).jwt
  session.set({ user: username })
}

export function logOut(): void {
  token = undefined
  session.set(undefined)
}

/** Takes a new token shortly before the old one ends, and notices one that is no longer valid. */
export async function renewSession(): Promise<void> {
  const renewed = token
  if (!renewed) return
  const response = await exchange('POST', '/_open/auth/renew', { headers: credentials() })
  const { jwt = renewed } = response.ok ? await bodyOf<{ jwt?: string }>(response) : {}
  if (token !== renewed) return
  token = response.status === 401 ? undefined : jwt
  if (!token) session.set({ ...session.value, hasExpired: true })
}

// A server that is away is asked again in the next round.
setInterval(() => void renewSession().catch(() => {}), RENEWAL_INTERVAL_MS)
