import { checkListenOptions } from '../server/front/listener.js'
import type { ServerOptions } from '../server/options.js'
import type { StoredPassword } from '../server/root-password.js'
import { Server } from '../server/server.js'
import { messageOf } from '../values/errors.js'
import type { LogEntry } from '../values/log.js'
import { REYNARD_VERSION } from '../values/version.js'
import { announceServer } from './local-servers.js'
import { print, printable, report } from './output.js'
import { optionsOf, type ServerFlags } from './server-flags.js'

interface ServerPlan {
  /** Win over what the flags say. */
  options?: ServerOptions
  /** Runs once the server listens, so that setup scripts can call it. Gives the mounts to print. */
  prepare(server: Server): Promise<string[]>
}

const SIGNALS = ['SIGINT', 'SIGTERM'] as const

function writeLog({ time, level, topic, message }: LogEntry): void {
  // The indent keeps a message with line breaks from passing for several entries.
  const text = printable(message).replaceAll('\n', '\n    ')
  report(`${new Date(time).toISOString()} ${level.toUpperCase()} {${topic}} ${text}`)
}

/** Returns the function that undoes it. */
function sharePassword({ password, file, isNew }: StoredPassword, port: number): (() => void) | undefined {
  report(isNew ? `Root's password is ${password} (kept in ${file})` : `Root's password is kept in ${file}`)
  try {
    return announceServer(port, file)
  } catch (error) {
    report(`Client commands will need --password (${messageOf(error)})`)
    return undefined
  }
}

/** Runs a server until a signal or `/_admin/shutdown` stops it. A second signal ends it at once. */
export async function runServer(flags: ServerFlags, plan: ServerPlan): Promise<void> {
  const options = optionsOf(flags)
  checkListenOptions(options.listen, !flags.noAuth)

  let requestStop = (): void => {}
  const stopRequested = new Promise<void>((resolve) => (requestStop = resolve))
  const stop = (): void => {
    for (const signal of SIGNALS) process.off(signal, stop)
    requestStop()
  }
  for (const signal of SIGNALS) process.on(signal, stop)

  const server = await Server.start({ ...options.server, onLog: writeLog, onShutdown: stop, ...plan.options })
  let forgetPassword: (() => void) | undefined
  try {
    const { url, port } = await server.listen(options.listen)
    forgetPassword = server.storedPassword && sharePassword(server.storedPassword, port)
    const mounts = await Promise.race([plan.prepare(server), stopRequested])
    if (!mounts) return
    print(`Reynard ${REYNARD_VERSION} is listening on ${url}`)
    for (const mount of mounts) print(`  ${url}${mount}`)
    await stopRequested
  } finally {
    forgetPassword?.()
    await server.close()
  }
}
