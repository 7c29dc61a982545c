import { randomInt } from 'node:crypto'
import { arangoError } from '../../values/errors.js'
import { toValue } from '../../values/json.js'
import { isObject } from '../../values/value.js'
import { badParameter, optionalText } from '../arguments.js'
import { assertValidCode, isAdministrator } from '../code.js'
import type { Scope, ScopeSource } from '../scope.js'
import { time } from '../time.js'
import { TaskBoard, type Task } from './task-board.js'

interface TaskInfo extends Omit<Task, 'params' | 'user'> {
  type: 'periodic' | 'timed'
}

export interface Tasks {
  register(definition: unknown): TaskInfo
  /** Takes an id, or an object with one. */
  unregister(task: unknown): true
  /** Without an argument, lists all tasks. */
  get(task?: unknown): TaskInfo | TaskInfo[]
}

export const mayManageTasks = ({ backend, database }: Scope): boolean =>
  backend.user === undefined || backend.users.accessLevel(backend.user, database) === 'rw'

function assertMayManageTasks(scope: Scope): void {
  if (!mayManageTasks(scope)) throw arangoError('FORBIDDEN', 'tasks need write access to the database')
}

const maySee = (scope: Scope, task: Task): boolean =>
  task.user === scope.backend.user || isAdministrator(scope)

const boardOf = (scope: Scope): TaskBoard => new TaskBoard(scope.host.tempDirectory)

function describe({ id, name, created, period, offset, command, database }: Task): TaskInfo {
  const timing = period === undefined ? { type: 'timed' as const } : { type: 'periodic' as const, period }
  return {
    id,
    name,
    created,
    ...timing,
    offset,
    command: `(function (params) { ${command} } )(params);`,
    database,
  }
}

function commandOf(command: unknown): string {
  if (typeof command !== 'string' && typeof command !== 'function') {
    throw badParameter('a task needs a `command`: a function, or JavaScript code as a string')
  }
  const body = typeof command === 'string' ? command : `return (${command.toString()})(params)`
  assertValidCode(body, 'task')
  return body
}

function secondsOf(value: unknown, name: string): number | undefined {
  if (value === undefined || value === null) return undefined
  const seconds = Number(value)
  if (!Number.isFinite(seconds) || seconds < 0)
    throw badParameter(`a task's ${name} must be a number of seconds`)
  return seconds
}

function idOf(task: unknown): string {
  const id = isObject(task) ? task.id : task
  if ((typeof id !== 'string' && typeof id !== 'number') || id === '') throw arangoError('TASK_INVALID_ID')
  return String(id)
}

function register(scope: Scope, definition: unknown): TaskInfo {
  assertMayManageTasks(scope)
  if (!isObject(definition)) throw badParameter('a task must be described by an object')
  const period = secondsOf(definition.period, 'period')
  if (period === 0) throw badParameter("a task's period must be above zero")
  const task: Task = {
    id: idOf(definition.id ?? randomInt(2 ** 47)),
    name: optionalText(definition.name) ?? 'user-defined task',
    created: time(),
    period,
    offset: secondsOf(definition.offset, 'offset') ?? 0,
    command: commandOf(definition.command),
    params: toValue(definition.params ?? {}),
    database: scope.database,
    user: scope.backend.user,
  }
  if (!boardOf(scope).add(task)) throw arangoError('TASK_DUPLICATE_ID')
  return describe(task)
}

function find(scope: Scope, id: string): Task {
  const task = boardOf(scope).find(id)
  if (!task || !maySee(scope, task)) throw arangoError('TASK_NOT_FOUND')
  return task
}

function list(scope: Scope): Task[] {
  return boardOf(scope)
    .list()
    .filter((task) => maySee(scope, task))
}

function unregister(scope: Scope, id: string): true {
  assertMayManageTasks(scope)
  if (!boardOf(scope).remove(find(scope, id).id)) throw arangoError('TASK_NOT_FOUND')
  return true
}

/** The exports of `@arangodb/tasks`. */
export const createTasks = (scope: ScopeSource): Tasks => ({
  register: (definition) => register(scope(), definition),
  unregister: (task) => unregister(scope(), idOf(task)),
  get: (task) => (task === undefined ? list(scope()).map(describe) : describe(find(scope(), idOf(task)))),
})
