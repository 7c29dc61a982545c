import { compileCode } from '../../modules/code.js'
import { createModules } from '../../modules/index.js'
import { arangoError, messageOf } from '../../values/errors.js'
import { isObject, type Value } from '../../values/value.js'
import type { ServiceRegistry } from '../registry.js'
import { traceOf } from '../router/failure.js'
import { runScriptFile, scriptPathOf } from '../service/scripts.js'
import type { Service } from '../service/service.js'
import type { Steps } from '../steps.js'
import type { Lease } from './dispatcher.js'
import {
  afterRun,
  exponentialBackOff,
  hasAttemptsLeft,
  withFailure,
  type Job,
  type JobChanges,
} from './job.js'

/** A job that keeps ending its thread, by running out of memory say, is not tried for ever. */
const MAX_INTERRUPTIONS = 3

export async function runNextJob(registry: ServiceRegistry, lease: Lease): Promise<void> {
  const board = registry.runtime.jobs(registry.database)
  const job = board.claim(lease)
  board.report()
  if (!job) return
  await new JobRun(registry, job).run()
  board.report()
}

/** Any service may have registered the type, so they are started until one has. */
export function serviceWithJobType(registry: ServiceRegistry, name: string): Service | undefined {
  for (const { mount } of registry.records()) {
    try {
      const service = registry.service(mount)
      service.start()?.catch(() => {})
      if (service.jobTypes.has(name)) return service
    } catch {
      // A service that cannot start has no job types, and its log says why.
    }
  }
  return undefined
}

class JobRun {
  #service: Service | undefined

  constructor(
    private readonly registry: ServiceRegistry,
    private readonly job: Job,
  ) {}

  async run(): Promise<void> {
    let result: unknown
    try {
      result = await this.#execute()
    } catch (error) {
      return this.#fail(error)
    }
    const settled = this.#settle((job) => afterRun(job, 'complete', Date.now()))
    if (settled) await this.#callBack(settled.onSuccess, result, settled)
  }

  async #execute(): Promise<unknown> {
    const { type, data, _id, runAsUser, interruptions = 0 } = this.job
    if (interruptions > MAX_INTERRUPTIONS) throw new Error(`the job was cut short ${interruptions} times`)
    const service = (this.#service =
      typeof type === 'string' ? serviceWithJobType(this.registry, type) : this.registry.service(type.mount))
    if (!service)
      throw arangoError('SERVICE_UNKNOWN_SCRIPT', `no service has the job type ${JSON.stringify(type)}`)
    await service.start({ setup: service.isDevelopment })
    function* steps(owner: Service): Steps<unknown> {
      if (typeof type === 'string') return yield owner.jobTypes.get(type)?.execute?.(data, _id)
      // As in ArangoDB, data that is a list becomes several arguments.
      return yield* runScriptFile(owner, scriptPathOf(owner, type.name), [data, _id].flat())
    }
    return service.perform(runAsUser, steps(service))
  }

  async #fail(error: unknown): Promise<void> {
    this.#log(`failed: ${traceOf(error)}`)
    const isRetried = hasAttemptsLeft(this.job)
    const delay = isRetried ? this.#backOff() : 0
    const settled = this.#settle((job) => ({
      ...withFailure(job, describeFailure(error)),
      ...(isRetried
        ? { status: 'pending', delayUntil: Date.now() + delay }
        : afterRun(job, 'failed', Date.now())),
    }))
    if (settled && !isRetried) await this.#callBack(settled.onFailure, error, settled)
  }

  #backOff(): number {
    const { backOff, runFailures } = this.job
    if (typeof backOff !== 'string') return exponentialBackOff(this.job)
    try {
      return Number(this.#call(backOff, [runFailures + 1])) || 0
    } catch (error) {
      this.#log(`has a back-off function that failed: ${traceOf(error)}`)
      return exponentialBackOff(this.job)
    }
  }

  #settle(changesOf: (job: Job) => JobChanges): Job | undefined {
    return this.registry.runtime.jobs(this.registry.database).settle(this.job, changesOf)
  }

  async #callBack(source: string | undefined, result: unknown, job: Job): Promise<void> {
    try {
      if (source) await this.#call(source, [result, job.data, job])
    } catch (error) {
      this.#log(`has a callback that failed: ${traceOf(error)}`)
    }
  }

  #call(source: string, args: unknown[]): unknown {
    const modules = this.#service?.modules ?? createModules()
    const call = compileCode(`return (${source}\n)(...params)`, "job's callback", modules)
    return this.registry.inScope(this.job.runAsUser, () => call(args))
  }

  #log(text: string): void {
    const log = this.#service?.log.write ?? this.registry.runtime.options.host.log
    log('error', `the job ${this.job._id} in the queue "${this.job.queue}" ${text}`)
  }
}

function describeFailure(error: unknown): Value {
  const { name, errorNum } = isObject(error) ? error : {}
  return {
    ...(typeof name === 'string' && { name }),
    ...(typeof errorNum === 'number' && { errorNum }),
    message: messageOf(error),
    stack: traceOf(error),
  }
}
