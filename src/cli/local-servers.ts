// A server that made root's password leaves a note, by port, of the file that holds it. So client
// commands of the same user on the same machine need no password.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { homedir } from 'node:os'
import { dirname, join } from 'node:path'
import { isLoopback } from '../server/loopback.js'

interface Note {
  pid: number
  passwordFile: string
}

export const homeFolder = (): string => process.env.REYNARD_HOME || join(homedir(), '.reynard')

const noteFile = (port: number | string): string => join(homeFolder(), 'servers', `${port}.json`)

/** Returns the function that takes the note away. Throws if the home folder is not writable. */
export function announceServer(port: number, passwordFile: string): () => void {
  const file = noteFile(port)
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 })
  writeFileSync(file, JSON.stringify({ pid: process.pid, passwordFile } satisfies Note), { mode: 0o600 })
  return () => rmSync(file, { force: true })
}

export function findRootPassword(server: URL): string | undefined {
  if (!isLoopback(server.hostname)) return undefined
  try {
    const port = server.port || (server.protocol === 'https:' ? 443 : 80)
    const { pid, passwordFile } = JSON.parse(readFileSync(noteFile(port), 'utf8')) as Note
    // This throws if the server has died, when whatever has its port now must not get the password.
    process.kill(pid, 0)
    return readFileSync(passwordFile, 'utf8').trim()
  } catch {
    return undefined
  }
}
