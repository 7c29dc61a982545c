import type { Lease } from '../../foxx/index.js'
import { runTask } from '../../modules/tasks/run.js'
import type { Task } from '../../modules/tasks/scheduler.js'
import type { MountOptions } from '../options.js'
import type { Runtime } from '../runtime.js'
import type { Responder } from './responder.js'

/** The work, other than requests, that the front thread gives to a worker. */
export interface WorkerCalls extends Pick<Responder, 'admit' | 'answerWhole'> {
  ensureRoot(password: string | undefined): boolean
  mountFolder(database: string, mount: string, folder: string, options: MountOptions): Promise<void>
  runNextJob(database: string, lease: Lease): Promise<void>
  renewLeases(database: string, leases: string[]): void
  runTask(task: Task): Promise<void>
}

export const createCalls = ({ backend, foxx, modules }: Runtime, responder: Responder): WorkerCalls => ({
  admit: (request) => responder.admit(request),
  answerWhole: (request) => responder.answerWhole(request),
  ensureRoot: (password) => backend.users.ensureRoot(password),
  mountFolder: async (database, ...args) => {
    const mount = (): unknown => foxx.manager(database).mountFolder(...args)
    await (backend.inTurn?.(mount) ?? mount())
  },
  runNextJob: (database, lease) => foxx.runNextJob(database, lease),
  renewLeases: (database, leases) => foxx.renewLeases(database, leases),
  runTask: (task) => runTask(task, backend, modules),
})
