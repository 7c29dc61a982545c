// Runs on the helper thread of the bridge, and holds the connections of the thread that waits for it.
import { codeOf } from '../../values/errors.js'
import { SESSION_SETUP } from './format.js'
import { Link } from './link.js'
import { CONNECTION_LOST, prepared, type Row, type Statement } from './protocol.js'

const MAX_IDLE = 3
const COMMIT = prepared('COMMIT')
const ROLLBACK = prepared('ROLLBACK')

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

function endLease(lease: number | undefined): Link | undefined {
  if (lease === undefined) return undefined
  const link = leases.get(lease)
  leases.delete(lease)
  return link
}

/**
 * Runs statements that commit nothing. A connection that was not in use may have died unnoticed, so they can be
 * tried again on a new one. `finished` is a transaction to roll back on the way, whose connection is then used.
 */
async function runOnAnyLink(
  url: string,
  statements: readonly Statement[],
  finished: number | undefined,
  settle: (link: Link) => void,
): Promise<Row[][]> {
  const runOn = (link: Link, before: Statement[]): Promise<Row[][]> =>
    link
      .run([...before, ...statements])
      .then((results) => results.slice(before.length))
      .finally(() => settle(link))
  const freed = endLease(finished)
  const used = freed ?? idleByUrl.get(url)?.pop()
  if (used && !used.isBroken) {
    try {
      return await runOn(used, freed ? [ROLLBACK] : [])
    } catch (error) {
      if (codeOf(error) !== CONNECTION_LOST) throw error
    }
  }
  return runOn(await connect(url), [])
}

/** For a statement that only reads, outside any transaction. */
export function read(url: string, statement: Statement, finished?: number): Promise<Row[][]> {
  return runOnAnyLink(url, [statement], finished, (link) => putBack(url, link))
}

/** The statements open a transaction, which `commit` or `rollback` must end. */
export function begin(
  url: string,
  lease: number,
  statements: readonly Statement[],
  finished?: number,
): Promise<Row[][]> {
  return runOnAnyLink(url, statements, finished, (link) => leases.set(lease, link))
}

export function proceed(lease: number, statements: readonly Statement[]): Promise<Row[][]> {
  const link = leases.get(lease)
  if (link) return link.run(statements)
  throw Object.assign(new Error('the transaction has lost its connection'), { code: CONNECTION_LOST })
}

/** Ends the transaction, whether it succeeds or not. */
export async function commit(url: string, lease: number, statements: readonly Statement[]): Promise<void> {
  try {
    await proceed(lease, [...statements, COMMIT])
  } catch (error) {
    await rollback(url, lease)
    throw error
  }
  putBack(url, endLease(lease) as Link)
}

/** Never fails: the server rolls back when a connection ends, too. */
export async function rollback(url: string, lease: number): Promise<void> {
  const link = endLease(lease)
  if (!link || link.isBroken) return
  await link.run([ROLLBACK]).catch(() => link.destroy())
  putBack(url, link)
}

export function disconnect(url: string): void {
  for (const link of idleByUrl.get(url) ?? []) link.close()
  idleByUrl.delete(url)
}
