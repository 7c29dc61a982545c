import { badParameter } from '../../modules/arguments.js'
import { currentScope } from '../../modules/scope.js'
import { arangoError } from '../../values/errors.js'
import { toValue } from '../../values/json.js'
import { isDocumentKey, splitDocumentId } from '../../values/names.js'
import type { Runtime } from '../runtime.js'
import type { Service } from '../service/service.js'
import type { JobBoard } from './job-board.js'
import { newJob, type Job, type JobStatus, type JobType, type ScriptName } from './job.js'
import { jobSettings, numberOption, type PushOptions } from './options.js'
import { serviceWithJobType } from './runner.js'

type TypeName = ScriptName | string

interface Owner {
  runtime: Runtime
  service: Service | undefined
}

const boardOf = ({ runtime }: Owner): JobBoard => runtime.jobs(currentScope().database)

const keyOf = (id: string): string => splitDocumentId(String(id))?.key ?? String(id)

function typeNameOf(type: JobType | string): TypeName {
  if (typeof type === 'string') return type
  const { mount, name } = type ?? {}
  if (typeof mount === 'string' && typeof name === 'string') return { mount, name }
  throw badParameter('a job needs a script: an object with the strings "mount" and "name"')
}

/** Its attributes are read from the database each time. */
function jobProxy(board: JobBoard, { _id, _key, ...attributes }: Job): object {
  const proxy = { id: _id, abort: () => board.abort(_key) }
  for (const name of new Set(['data', ...Object.keys(attributes)]) as Set<keyof Job>) {
    Object.defineProperty(proxy, name, { enumerable: true, get: () => board.find(_key)?.[name] })
  }
  return proxy
}

class Queue {
  readonly #owner: Owner

  constructor(
    readonly name: string,
    owner: Owner,
  ) {
    this.#owner = owner
  }

  push(script: JobType | string, data?: unknown, options: PushOptions = {}): string {
    const { service } = this.#owner
    const type = typeNameOf(script)
    const definition = typeof script === 'string' ? this.#registered(script, options) : script
    const job = newJob({
      ...jobSettings(definition, options ?? {}),
      queue: this.name,
      type,
      data: toValue(prepared(data, definition)),
      runAsUser: currentScope().backend.user,
      heldFor: service?.isCandidate ? service.record.installation : undefined,
    })
    return boardOf(this.#owner).add(job)
  }

  get(id: string): object {
    const board = boardOf(this.#owner)
    const job = board.find(keyOf(id))
    if (job?.queue === this.name) return jobProxy(board, job)
    throw arangoError('ARANGO_DOCUMENT_NOT_FOUND', `the queue "${this.name}" has no job ${id}`)
  }

  delete(id: string): boolean {
    const board = boardOf(this.#owner)
    return board.find(keyOf(id))?.queue === this.name && board.remove(keyOf(id))
  }

  pending(script?: TypeName): string[] {
    return this.#ids('pending', script)
  }

  progress(script?: TypeName): string[] {
    return this.#ids('progress', script)
  }

  complete(script?: TypeName): string[] {
    return this.#ids('complete', script)
  }

  failed(script?: TypeName): string[] {
    return this.#ids('failed', script)
  }

  all(script?: TypeName): string[] {
    return this.#ids(undefined, script)
  }

  #ids(status: JobStatus | undefined, script: TypeName | undefined): string[] {
    return boardOf(this.#owner).ids(this.name, status, script && typeNameOf(script))
  }

  #registered(name: string, { allowUnknown }: PushOptions): JobType {
    const { runtime, service } = this.#owner
    const type =
      service?.jobTypes.get(name) ??
      serviceWithJobType(runtime.registry(currentScope().database), name)?.jobTypes.get(name)
    if (type || allowUnknown) return type ?? {}
    throw badParameter(`unknown job type: ${name}`)
  }
}

function prepared(data: unknown, type: JobType): unknown {
  const { error, value } = type.schema?.validate(data) ?? { value: data }
  if (error) throw error as Error
  return type.preprocess ? type.preprocess(value) : value
}

/** The exports of `@arangodb/foxx/queues`. */
export function createQueues(runtime: Runtime, service?: Service): object {
  const owner = { runtime, service }
  const queues = new Map<string, Queue>()
  const queueNamed = (name: string): Queue => {
    const queue = queues.get(name) ?? new Queue(name, owner)
    queues.set(name, queue)
    return queue
  }
  return {
    create(name: string, maxWorkers?: unknown): Queue {
      if (!isDocumentKey(name)) throw badParameter(`invalid name for a queue: ${JSON.stringify(name)}`)
      boardOf(owner).saveQueue(name, numberOption(maxWorkers, 'maxWorkers') || undefined)
      return queueNamed(name)
    },
    get(name: string): Queue {
      if (boardOf(owner).hasQueue(name)) return queueNamed(name)
      throw new Error(`Queue does not exist: ${name}`)
    },
    delete: (name: string) => boardOf(owner).removeQueue(name),
    registerJobType(name: string, type: JobType | JobType['execute']): void {
      const definition = typeof type === 'function' ? { execute: type } : type
      if (typeof definition?.execute !== 'function')
        throw badParameter('a job type needs a function to execute')
      if (!service) throw badParameter('only a service can register a job type')
      service.jobTypes.set(name, definition)
    },
  }
}
