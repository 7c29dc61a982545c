// Runs on the helper thread of the bridge, and holds the connections of the thread that waits for it.
import { codeOf } from '../error-code.js'
import { SESSION_SETUP } from './format.js'
import { Link } from './link.js'
import { CONNECTION_LOST, type Row, type Statement } from './protocol.js'

const MAX_IDLE = 3

const idleByUrl = new Map<string, Link[]>()
/** A lease keeps one connection for the length of a transaction. */
const leases = new Map<number, Link>()

async function connect(url: string): Promise<Link> {
  const link = await Link.open(url)
  try {
    await link.run(SESSION_SETUP)
    return link
  } catch (error) {
    link.destroy()
    throw error
  }
}

function putBack(url: string, link: Link): void {
  const idle = (idleByUrl.get(url) ?? []).filter(({ isBroken }) => !isBroken)
  if (link.isBroken || link.isWornOut || idle.length >= MAX_IDLE) link.close()
  else idle.push(link)
  idleByUrl.set(url, idle)
}

/** An idle connection may have died unnoticed. `use` commits nothing, so it can be tried on a new one. */
async function withAnyLink<T>(url: string, use: (link: Link) => Promise<T>): Promise<T> {
  const idle = idleByUrl.get(url)?.pop()
  if (idle && !idle.isBroken) {
    try {
      return await use(idle)
    } catch (error) {
      if (codeOf(error) !== CONNECTION_LOST) throw error
    }
  }
  return use(await connect(url))
}

/** For statements that only read, outside any transaction. */
export function read(url: string, statements: readonly Statement[]): Promise<Row[][]> {
  return withAnyLink(url, (link) => link.run(statements).finally(() => putBack(url, link)))
}

/** The statements open a transaction, which `commit` or `rollback` must end. */
export function begin(url: string, lease: number, statements: readonly Statement[]): Promise<Row[][]> {
  return withAnyLink(url, (link) => {
    leases.set(lease, link)
    return link.run(statements)
  })
}

export function proceed(lease: number, statements: readonly Statement[]): Promise<Row[][]> {
  const link = leases.get(lease)
  if (!link) throw Object.assign(new Error('the transaction has lost its connection'), { code: CONNECTION_LOST })
  return link.run(statements)
}

/** After a statement that fails, PostgreSQL takes the COMMIT as a rollback. */
export async function commit(url: string, lease: number, statements: readonly Statement[]): Promise<void> {
  try {
    await proceed(lease, [...statements, { text: 'COMMIT' }])
  } finally {
    const link = leases.get(lease)
    leases.delete(lease)
    if (link) putBack(url, link)
  }
}

/** Does not wait: whatever uses the connection next is sent behind the rollback. */
export function rollback(url: string, lease: number): void {
  const link = leases.get(lease)
  if (!link) return
  leases.delete(lease)
  link.run([{ text: 'ROLLBACK' }]).catch(() => link.destroy())
  putBack(url, link)
}

export function disconnect(url: string): void {
  for (const link of idleByUrl.get(url) ?? []) link.close()
  idleByUrl.delete(url)
}
