import { runTask } from '../../modules/tasks/run.js'
import type { Task } from '../../modules/tasks/scheduler.js'
import type { MountOptions } from '../options.js'
import type { Runtime } from '../runtime.js'
import type { Responder } from './responder.js'

/** The work, other than requests, that the front thread gives to a worker. */
export interface WorkerCalls extends Pick<Responder, 'admit' | 'answerWhole'> {
  ensureRoot(password: string | undefined): boolean
  mountFolder(database: string, mount: string, folder: string, options: MountOptions): Promise<void>
  runNextJob(database: string): Promise<void>
  runTask(task: Task): Promise<void>
}

export const createCalls = ({ backend, foxx, modules }: Runtime, responder: Responder): WorkerCalls => ({
  admit: (request) => responder.admit(request),
  answerWhole: (request) => responder.answerWhole(request),
  ensureRoot: (password) => backend.users.ensureRoot(password),
  mountFolder: async (...args) => void (await foxx.mountFolder(...args)),
  runNextJob: async (database) => void (await foxx.runNextJob(database)),
  runTask: (task) => runTask(task, backend, modules),
})
