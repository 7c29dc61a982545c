import { valueOf, type Outcome } from '../protocol.js'
import type { WorkerCalls } from '../worker/calls.js'
import type { Pool } from './pool.js'
import type { Task } from './task.js'

type Result<Name extends keyof WorkerCalls> = Awaited<ReturnType<WorkerCalls[Name]>>

interface CallOptions extends Pick<Task, 'thread' | 'background'> {
  signal?: AbortSignal
}

/** Runs one of the workers' calls on the pool. Unless told otherwise, it may take as long as it needs. */
export async function callWorker<Name extends keyof WorkerCalls>(
  pool: Pool,
  name: Name,
  args: Parameters<WorkerCalls[Name]>,
  { signal, thread, background = true }: CallOptions = {},
): Promise<Result<Name>> {
  const outcome = await new Promise<Outcome>((resolve, reject) => {
    const task: Task = {
      work: ['call', name, args],
      createdAt: performance.now(),
      thread,
      background,
      receive: (reply) => reply[0] === 'outcome' && resolve(reply[2]),
      fail: reject,
    }
    signal?.addEventListener('abort', () => pool.cancel(task), { once: true })
    pool.submit(task)
  })
  return valueOf(outcome) as Result<Name>
}
