import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { homeFolder } from '../local-servers.js'

export const HISTORY_SIZE = 1000

const MAY_HOLD_PASSWORD = /passw|secret|@arangodb\/users|\busers\.(save|update|replace|isValid)\(\s*['"]/i

const file = (): string => join(homeFolder(), 'shell-history')

/** The newest line first. */
export function readHistory(): string[] {
  try {
    return readFileSync(file(), 'utf8').split('\n').filter(Boolean).reverse()
  } catch {
    return []
  }
}

export function writeHistory(lines: readonly string[]): void {
  const kept = lines.filter((line) => !MAY_HOLD_PASSWORD.test(line))
  try {
    mkdirSync(homeFolder(), { recursive: true, mode: 0o700 })
    writeFileSync(file(), `${kept.reverse().join('\n')}\n`, { mode: 0o600 })
  } catch {
    // A home folder that cannot be written costs only the history.
  }
}
