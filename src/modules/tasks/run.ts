import type { Backend } from '../../backend/backend.js'
import { compileCode } from '../code.js'
import { formatValue } from '../console.js'
import type { ModuleHost } from '../host.js'
import { createModules } from '../index.js'
import { runInScope, type Scope } from '../scope.js'
import { mayManageTasks } from './index.js'
import { TaskBoard, type Task } from './task-board.js'

/** Runs a task once with its creator's rights, and logs a failure. `backend` is the superuser's. */
export async function runTask(task: Task, backend: Backend, host: ModuleHost): Promise<void> {
  const scope: Scope = { backend: backend.as(task.user), database: task.database, host }
  if (!backend.databaseNames().includes(task.database) || !mayManageTasks(scope)) {
    new TaskBoard(host.tempDirectory).remove(task.id)
    host.log(
      'warn',
      `task '${task.id}' is removed: its database is gone, or its creator may no longer write there`,
    )
    return
  }
  try {
    await runInScope(scope, () => compileCode(task.command, 'task', createModules())(task.params))
  } catch (error) {
    host.log('error', `task '${task.id}' failed: ${formatValue(error)}`)
  }
}
