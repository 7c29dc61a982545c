import { randomUUID } from 'node:crypto'
import { join } from 'node:path'
import type { Backend } from '../../backend/backend.js'
import { BUNDLES, JOBS, QUEUES, SERVICES } from '../../backend/system-collections.js'
import { arangoError, isError } from '../../values/errors.js'
import { removeLogs } from '../logs/service-log.js'
import { syncSchedules } from '../queues/schedules.js'
import { serviceNotFound, type ServiceRegistry } from '../registry.js'
import { traceOf } from '../router/failure.js'
import { Service } from '../service/service.js'
import type { Steps } from '../steps.js'
import {
  checksumOf,
  findRecord,
  removeBundleIfUnused,
  removeRecord,
  writeRecord,
  type ServiceRecord,
} from '../storage/records.js'
import { recording } from './undo/recording.js'
import { UndoLog } from './undo/undo-log.js'

export interface Plan {
  bundle: Buffer
  /** The new record, before its bundle is known. */
  record: Pick<ServiceRecord, 'mount' | 'options' | 'workingFolder'>
  /** What is installed at the mount now. */
  previous: ServiceRecord | undefined
  /** Adjusts the record once the manifest has been read. */
  configure?: (record: ServiceRecord, candidate: Service) => void
  setup: boolean
  teardown: boolean
  /** Lets running requests end before the teardown, which makes the deployment asynchronous. */
  drain?: boolean | undefined
}

const WRITTEN = [SERVICES, BUNDLES, JOBS, QUEUES]

export const mountConflict = (mount: string): Error =>
  arangoError('SERVICE_MOUNTPOINT_CONFLICT', `a service is already installed at ${mount}`)

/**
 * Puts a new version of a service in place. It is unpacked, checked, set up and started out of sight,
 * and one commit then makes it current. Until then the previous version answers, and after a failure it
 * goes on doing so, with all that the scripts had removed.
 */
export function* deploy(registry: ServiceRegistry, plan: Plan): Steps<Service> {
  const { bundle, previous } = plan
  const { database, runtime } = registry
  const { turnstiles } = runtime
  const record = { ...plan.record, checksum: checksumOf(bundle), installation: randomUUID() }
  const candidates: Service[] = []
  const undoLog = previous && openUndoLog(registry)
  const scriptBackend = undoLog && recording(runtime.options.backend, undoLog)
  let isTornDown = false
  let service: Service
  let replaced: ServiceRecord | undefined
  try {
    const unpacked = registry.files.unpack(record, () => bundle)
    const openCandidate = (): Service => {
      candidates.at(-1)?.unload()
      const candidate = new Service(registry, record, record.workingFolder ?? unpacked)
      candidate.isCandidate = true
      candidates.push(candidate)
      return candidate
    }
    const inspected = openCandidate()
    inspected.checkSyntax()
    plan.configure?.(record, inspected)
    if (previous && plan.teardown && hasTeardown(registry, previous)) {
      yield* rehearse(openCandidate(), plan.setup)
      isTornDown = true
      if (plan.drain) yield turnstiles.close(database, record.mount)
      yield* runDetached(registry, previous, 'teardown', scriptBackend)
    }
    if (plan.setup) yield* openCandidate().runLifecycleScript('setup', scriptBackend)
    // What the setup script required may have kept a null for a collection that was not there yet.
    service = openCandidate()
    if (!service.missingSettings()) yield service.start()
    replaced = commit(service, bundle, previous)
  } catch (error) {
    candidates.at(-1)?.unload()
    registry.files.discard(record)
    runtime.jobs(database).discardHeld(record.installation)
    if (!registry.find(record.mount)) removeLogs(runtime.options.folder, database, record.mount)
    if (undoLog) undo(registry, previous, undoLog)
    if (previous && isTornDown) yield* setUpAgain(registry, previous)
    throw error
  } finally {
    if (isTornDown) turnstiles.open(database, record.mount)
  }
  // Nothing may be undone after the commit, so what can still fail stands outside the `try`.
  undoLog?.forget()
  takeOver(service, replaced)
  return service
}

const openUndoLog = ({ runtime: { options }, database }: ServiceRegistry): UndoLog =>
  new UndoLog(options.backend, database, join(options.folder, 'removed', randomUUID()))

function undo({ runtime }: ServiceRegistry, { mount }: ServiceRecord, log: UndoLog): void {
  const report = log.undo()
  if (report) runtime.options.host.log('error', `not all data of ${mount} could be put back: ${report}`)
}

/** Not all that a teardown does can be undone, so it does not run for the sake of a service that is sure not to start. */
function* rehearse(candidate: Service, willSetUp: boolean): Steps<void> {
  if (candidate.missingSettings()) return
  try {
    yield candidate.start({ quiet: true })
  } catch (error) {
    const setupMayMendIt = willSetUp && candidate.manifest.scripts.setup && isError(error, 'MODULE_FAILURE')
    if (!setupMayMendIt) throw error
  } finally {
    candidate.registry.runtime.jobs(candidate.database).discardHeld(candidate.record.installation)
  }
}

/** A service whose files or manifest are broken can still be replaced and removed. */
function hasTeardown(registry: ServiceRegistry, record: ServiceRecord): boolean {
  try {
    return registry.service(record.mount).manifest.scripts.teardown !== undefined
  } catch {
    return false
  }
}

function* runDetached(
  registry: ServiceRegistry,
  record: ServiceRecord,
  script: 'setup' | 'teardown',
  backend?: Backend,
): Steps<void> {
  const service = registry.open(record)
  try {
    yield* service.runLifecycleScript(script, backend)
  } finally {
    service.unload()
  }
}

function* setUpAgain(registry: ServiceRegistry, record: ServiceRecord): Steps<void> {
  try {
    yield* runDetached(registry, record, 'setup')
  } catch (error) {
    registry.runtime.options.host.log('error', `${record.mount} cannot be set up again: ${traceOf(error)}`)
  }
}

/** Gives the record that was there. */
function commit(
  service: Service,
  bundle: Buffer,
  expected: ServiceRecord | undefined,
): ServiceRecord | undefined {
  const { registry, record, mount, manifest } = service
  const { db } = registry
  const jobs = registry.runtime.jobs(registry.database)
  return db.transactions.atomically(WRITTEN, () => {
    const current = findRecord(db, mount)
    if (current && !expected) throw mountConflict(mount)
    writeRecord(db, { ...record, _key: current?._key, manifest }, bundle)
    if (current) removeBundleIfUnused(db, current.checksum)
    jobs.releaseHeld(record.installation)
    syncSchedules(jobs, mount, manifest.schedules)
    return current
  })
}

function takeOver(service: Service, replaced: ServiceRecord | undefined): void {
  const { registry, record } = service
  const { files } = registry
  service.isCandidate = false
  registry.adopt(service)
  files.link(record)
  if (replaced) files.retire(replaced, record)
  registry.runtime.jobs(registry.database).report()
}

export function* undeploy(
  registry: ServiceRegistry,
  record: ServiceRecord,
  teardown: boolean,
  force: boolean,
): Steps<void> {
  const { db, database, runtime } = registry
  const { mount } = record
  if (teardown && hasTeardown(registry, record)) yield* tearDownForGood(registry, record, force)
  db.transactions.atomically(WRITTEN, () => {
    const current = findRecord(db, mount)
    if (!current) throw serviceNotFound(mount)
    removeRecord(db, current)
    removeBundleIfUnused(db, current.checksum)
    syncSchedules(runtime.jobs(database), mount, {})
  })
  registry.refresh()
  registry.files.remove(mount)
  removeLogs(runtime.options.folder, database, mount)
}

/** Without `force`, a teardown that fails leaves the service as it was. */
function* tearDownForGood(registry: ServiceRegistry, record: ServiceRecord, force: boolean): Steps<void> {
  const { backend, host } = registry.runtime.options
  const undoLog = force ? undefined : openUndoLog(registry)
  try {
    yield* runDetached(registry, record, 'teardown', undoLog && recording(backend, undoLog))
  } catch (error) {
    if (!undoLog) return host.log('warn', `the teardown of ${record.mount} failed: ${traceOf(error)}`)
    undo(registry, record, undoLog)
    yield* setUpAgain(registry, record)
    throw error
  }
  undoLog?.forget()
}
