// The entry of a worker thread.
import { parentPort, workerData } from 'node:worker_threads'
import { createApi } from '../../api/router.js'
import { Mailbox } from '../mailbox.js'
import { outcomeOf, type ToWorker, type Work, type WorkerSetup } from '../protocol.js'
import { openRuntime } from '../runtime.js'
import { isArangodb, isReserved } from '../storage.js'
import { Tickets } from '../tickets.js'
import { createCalls, type WorkerCalls } from './calls.js'
import { FrontPort } from './front-port.js'
import { collectGarbageSoon } from './garbage.js'
import { Gate } from './gate.js'
import { Inbox } from './inbox.js'
import { LoginThrottle } from './login-throttle.js'
import { Responder, type Services } from './responder.js'
import { keepStatisticsHistory } from './statistics-history.js'
import { Streams } from './streams.js'

// Old services use what Node has deprecated, and whoever runs them can do nothing about it.
if (!(workerData as WorkerSetup).settings.development) process.noDeprecation = true

const setup = workerData as WorkerSetup
const { thread, settings, storage } = setup
const { development } = settings
const tickets = new Tickets(setup.cells)
const front = new FrontPort(parentPort!, new Mailbox(setup.mailbox), tickets)
const closeInspector =
  development?.inspectPort === undefined || thread !== 0
    ? undefined
    : (await import('./development/inspector.js')).openInspector(development.inspectPort)
const runtime = openRuntime({
  thread,
  settings,
  storage,
  log: front.log,
  endpoint: () => setup.endpoint,
  turnstiles: setup.turnstiles,
  onJobDue: (database, time) => front.post(['job-due', database, time]),
  onServiceRetired: collectGarbageSoon,
})
const { backend, foxx, modules } = runtime
const gate = new Gate(backend.users, new LoginThrottle(setup.loginFailures), settings)
const streams = new Streams(front)
const services: Services = (request) => foxx.handle(request)
const responder = new Responder({
  backend,
  settings,
  front,
  gate,
  streams,
  services: development
    ? (await import('./development/trace.js')).traced(services, development.folder, front.log)
    : services,
  api: createApi({
    thread,
    backend,
    foxx,
    modules,
    settings,
    server: front.control,
    retain: () => tickets.retain(),
    throttleLogin: (request, user, secret, logIn) => gate.throttled(request, user, secret, logIn),
  }),
})
const calls = createCalls(runtime, responder)
if (thread === 0 && !isArangodb(storage.share)) keepStatisticsHistory(backend, front)

function perform(ticket: number, work: Work): Promise<void> | undefined {
  if (work[0] === 'request') return responder.serve(ticket, work)
  const call = calls[work[1] as keyof WorkerCalls] as (...args: unknown[]) => unknown
  return outcomeOf(() => call(...work[2])).then((outcome) => front.post(['outcome', ticket, outcome]))
}

function start(ticket: number, addressed: boolean, work: Work): Promise<void> | undefined {
  // Work left unclaimed makes this worker look blocked, so the front thread gives it to another.
  if ((!addressed && isReserved(storage, thread)) || !tickets.claim(ticket)) return undefined
  tickets.running = true
  const pending = perform(ticket, work)
  tickets.running = false
  return pending
}

async function stop(): Promise<void> {
  await streams.close()
  runtime.close()
  closeInspector?.()
  // On a worker, this ends the thread alone, whatever sockets a service has left open.
  process.exit(0)
}

function receive(message: ToWorker): Promise<void> | void {
  switch (message[0]) {
    case 'work':
      return start(message[1], message[2], message[3])
    case 'written':
      return streams.written(message[1], message[2])
    case 'cancel':
      return streams.cancel(message[1])
    case 'answer':
      return front.answered(message[1], message[2])
    case 'endpoint':
      setup.endpoint = message[1]
      return
    case 'ping':
      return front.post(['pong'])
    case 'stop':
      return stop()
  }
}

const inbox = new Inbox(receive)
parentPort!.on('message', (messages: ToWorker[]) => inbox.add(messages))
process.on('uncaughtException', (error) => responder.failCurrent(error))
process.on('unhandledRejection', (reason) => responder.failCurrent(reason))
front.post(['ready'])
