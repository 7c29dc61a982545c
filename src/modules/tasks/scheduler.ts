import { LONGEST_TIMER_MS } from '../../values/time.js'
import { time } from '../time.js'
import { TaskBoard, type Task } from './task-board.js'

export type { Task }

/**
 * Calls `run` whenever a task is due. An instance has one scheduler. A periodic task's next run waits
 * for the end of the last. Returns the function that stops it.
 */
export function startTaskScheduler(tempDirectory: string, run: (task: Task) => Promise<void>): () => void {
  const board = new TaskBoard(tempDirectory)
  const scheduled = new Map<string, { task: Task; timer: NodeJS.Timeout }>()

  function schedule(task: Task, due: number): void {
    const delayMs = Math.min(Math.max(0, due - time()) * 1000, LONGEST_TIMER_MS)
    const timer = setTimeout(() => (time() < due ? schedule(task, due) : void start(task, due)), delayMs)
    scheduled.set(task.id, { task, timer: timer.unref() })
  }

  async function start(task: Task, due: number): Promise<void> {
    try {
      if (board.find(task.id)?.created !== task.created) return
      if (task.period !== undefined || board.remove(task.id)) await run(task)
    } catch {
      // `run` reports a task's own failure. A run that could not be made leaves the later ones due.
    }
    const isCurrent = scheduled.get(task.id)?.task === task
    if (isCurrent && task.period !== undefined) schedule(task, Math.max(due + task.period, time()))
  }

  function refresh(id: string): void {
    const task = board.find(id)
    const known = scheduled.get(id)
    if (task && task.created === known?.task.created) return
    clearTimeout(known?.timer)
    scheduled.delete(id)
    if (task) schedule(task, task.created + task.offset)
  }

  const stopWatching = board.watch(refresh)
  for (const { id } of board.list()) refresh(id)

  return () => {
    stopWatching()
    for (const { timer } of scheduled.values()) clearTimeout(timer)
    scheduled.clear()
  }
}
