import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'

const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
]

const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
  .find(existsSync)

/** The options of a test that needs a browser. */
export const needsBrowser = { skip: !executablePath && 'Chromium is not on the PATH' }

export async function launchBrowser() {
  const { chromium } = await import('playwright-core')
  return chromium.launch({ executablePath, args: FLAGS })
}
