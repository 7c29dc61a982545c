import assert from 'node:assert/strict'
import { rmSync } from 'node:fs'
import { test } from 'node:test'
import { setTimeout as sleep } from 'node:timers/promises'
import { eventually } from '#support/eventually.js'
import { seededRandom } from '#support/random.js'
import { spawnCommand, spawnServer } from '#support/server.js'
import { tempFolder } from '#support/temp-folder.js'
import { Workload } from './crash-workload.js'
import { scaled, SEED } from '#support/scale.js'

const FOLDERS = scaled(1, 10)
const ROUNDS_PER_FOLDER = scaled(4, 50)
const MOST_CHANGES_PER_ROUND = 40
const LONGEST_PAUSE_MS = 20
const LONGEST_START_MS = 400
const PATIENCE_FOR_JOBS_MS = 120_000

/** The moment is counted in acknowledged changes, so that a slow machine gets as far as a fast one. */
async function killUnderLoad(server, workload, random) {
  let isKilled = false
  let changesLeft = 1 + random.below(MOST_CHANGES_PER_ROUND)
  let noteEnough
  const enough = new Promise((resolve) => (noteEnough = resolve))
  const load = Promise.all(
    workload.steps(server.request, random).map(async (step) => {
      try {
        for (;;) {
          await step()
          if (--changesLeft === 0) noteEnough()
        }
      } catch (error) {
        if (!isKilled || error instanceof assert.AssertionError) throw error
      }
    }),
  )
  await Promise.race([load, enough.then(() => sleep(random.below(LONGEST_PAUSE_MS)))])
  isKilled = true
  await Promise.all([server.stop('SIGKILL'), load])
}

async function killDuringRecovery(flags, random) {
  const { child, exited } = spawnCommand(['serve', '--port', '0', ...flags])
  await sleep(random.below(LONGEST_START_MS))
  child.kill('SIGKILL')
  await exited
}

async function survive(t, random) {
  const folder = tempFolder()
  const flags = ['--data', folder, '--workers', '2']
  const workload = new Workload()
  let server = await spawnServer(flags)
  t.after(() => server.stop('SIGKILL'))
  await workload.setUp(server.request)
  for (let round = 0; round < ROUNDS_PER_FOLDER; round++) {
    await killUnderLoad(server, workload, random)
    if (random.chance(0.2)) await killDuringRecovery(flags, random)
    server = await spawnServer(flags)
    await workload.check(server.request)
  }
  await eventually(() => workload.hasFinishedJobs(server.request), PATIENCE_FOR_JOBS_MS)
  await server.stop()
  rmSync(folder, { recursive: true })
  return workload.acknowledged
}

test(`${FOLDERS * ROUNDS_PER_FOLDER} rounds of kill -9 lose nothing that was acknowledged (seed ${SEED})`, async (t) => {
  const random = seededRandom(SEED)
  const totals = {}
  for (let folder = 0; folder < FOLDERS; folder++) {
    for (const [kind, done] of Object.entries(await survive(t, random))) {
      totals[kind] = (totals[kind] ?? 0) + (done.length ?? done)
    }
  }
  t.diagnostic(`acknowledged: ${JSON.stringify(totals)}`)
})
