import assert from 'node:assert/strict'
import { after, test } from 'node:test'
import { eventually } from '#support/eventually.js'
import { spawnServer, startServer } from '#support/server.js'
import { foxxPath, install, tryInstall, withRouter } from '#support/services.js'
import { tempFolder } from '#support/temp-folder.js'

/** Its route runs the code that it is sent. Its job records each run under the job's `tag`. */
const JOBS = {
  'manifest.json': { main: 'index.js', scripts: { setup: 'setup.js', work: 'work.js', wait: 'wait.js' } },
  'setup.js': `const { db } = require('@arangodb'); db.runs || db._create('runs')`,
  'work.js': `const { db } = require('@arangodb'), { sleep } = require('internal')
    const [{ tag, seconds = 0, failures = 0, partners = 0 }, id] = module.context.argv
    const started = () => db.runs.byExample({ tag }).count()
    const run = db.runs.save({ tag, id, start: Date.now() })
    while (started() <= partners) sleep(0.01)
    sleep(seconds)
    db.runs.update(run, { end: Date.now() })
    if (started() <= failures) throw new Error('not yet')
    module.exports = 'done'`,
  'wait.js': `await new Promise((resolve) => setTimeout(resolve, 10)); throw new Error('later')`,
  'index.js':
    withRouter(`const queues = require('@arangodb/foxx/queues'), work = { mount: '/jobs', name: 'work' }
    queues.registerJobType('named', (data) => db.runs.save({ tag: data }))
    router.post((req, res) => res.json(eval(req.body.toString()) ?? null))`),
}

function clientOf(request) {
  const run = async (code) => (await request('POST', '/jobs', code)).body
  const runs = (tag) =>
    run(`db._query('FOR r IN runs FILTER r.tag == "${tag}" SORT r.start RETURN r').toArray()`)
  const job = (id) => run(`db._document('${id}')`)
  const reaches = async (id, status) => (
    await eventually(async () => (await job(id)).status === status),
    job(id)
  )
  return { run, runs, job, reaches }
}

const { request, close } = await startServer()
after(close)
await install(request, '/jobs', JOBS)
const { run, runs, job, reaches } = clientOf(request)

test('queues are created, found and deleted', async () => {
  assert.deepEqual(
    await run(
      `[queues.create('q') === queues.get('q'), queues.delete('q'), queues.delete('q'), queues.get('default').name]`,
    ),
    [true, true, false, 'default'],
  )
  assert.equal(
    await run(`try { queues.get('q') } catch (error) { error.message }`),
    'Queue does not exist: q',
  )
})

test('a job waits for its time, gets its data and id, and calls back', async () => {
  const time = Date.now() + 300
  const id = await run(`queues.create('timed').push(work, { tag: 'timed' }, { delayUntil: new Date(${time}),
    success(result, data, job) { require('@arangodb').db.runs.save({ tag: 'callback', seen: [result, data.tag, job.status] }) } })`)
  await eventually(async () => (await runs('callback')).length === 1)
  const [first] = await runs('timed')
  assert.ok(first.start >= time)
  assert.equal(first.id, id)
  assert.deepEqual((await runs('callback'))[0].seen, ['done', 'timed', 'complete'])
  assert.deepEqual(
    await run(
      `const q = queues.get('timed'); [q.complete(work), q.pending(), q.all({ ...work, name: 'x' }), q.get('${id}').runs]`,
    ),
    [[id], [], [], 1],
  )
})

test('one worker runs one job at a time, in order, and more workers run more', async () => {
  const ids = await run(
    `[1, 2, 3].map(() => queues.create('single').push(work, { tag: 'single', seconds: 0.1 }))`,
  )
  await reaches(ids[2], 'complete')
  const [a, b, c] = await runs('single')
  assert.ok(a.end <= b.start && b.end <= c.start)
  assert.deepEqual([a.id, b.id, c.id], ids)
  const pair = await run(
    `[1, 2].map(() => queues.create('double', 2).push(work, { tag: 'double', partners: 1 }))`,
  )
  for (const id of pair) await reaches(id, 'complete')
})

test('a failed job backs off, and fails for good after maxFailures', async () => {
  const recovering = await run(
    `queues.create('retry').push({ ...work, maxFailures: 2, backOff: (n) => n * 50 }, { tag: 'retry', failures: 2 })`,
  )
  assert.equal((await reaches(recovering, 'complete')).failures.length, 2)
  const [a, b, c] = await runs('retry')
  assert.ok(b.start - a.end >= 50 && c.start - b.end >= 100)

  await run(`queues.get('retry').push(work, { tag: 'hopeless', failures: 9 }, { maxFailures: 1, backOff: 0,
    failure: (error, data, job) => require('@arangodb').db.runs.save({ tag: 'gave up', seen: [error.message, job.status] }) })`)
  await eventually(async () => (await runs('gave up')).length === 1)
  assert.equal((await runs('hopeless')).length, 2)
  assert.deepEqual((await runs('gave up'))[0].seen, ['not yet', 'failed'])
})

test('an asynchronous job is waited for, and one without a service fails', async () => {
  for (const [script, message] of [
    [`{ ...work, name: 'wait' }`, /later/],
    [`{ ...work, mount: '/none' }`, /no service/],
  ]) {
    const failed = await reaches(await run(`queues.get('default').push(${script})`), 'failed')
    assert.match(failed.failures[0].message, message)
  }
})

test('a job repeats so many times, until a time, or until it is aborted', async () => {
  const push = (tag, options) => run(`queues.create('repeat').push(work, { tag: '${tag}' }, ${options})`)
  assert.equal((await reaches(await push('twice', '{ repeatTimes: 2 }'), 'complete')).runs, 3)
  await reaches(
    await push('until', '{ repeatTimes: Infinity, repeatDelay: 20, repeatUntil: Date.now() + 100 }'),
    'complete',
  )
  const endless = await push('endless', '{ repeatTimes: -1, repeatDelay: 10 }')
  await eventually(async () => (await job(endless)).runs > 2)
  assert.deepEqual(
    await run(
      `const q = queues.get('repeat'); q.get('${endless}').abort(); [q.failed(), q.delete('${endless}'), q.delete('${endless}')]`,
    ),
    [[endless], true, false],
  )
})

test('data is validated and preprocessed, and a registered type runs its function', async () => {
  const type = `{ ...work, schema: require('joi').number(), preprocess: (n) => ({ tag: 'n' + n }) }`
  assert.match(
    await run(`try { queues.get('default').push(${type}, 'x') } catch (error) { error.message }`),
    /must be a number/,
  )
  assert.deepEqual((await job(await run(`queues.get('default').push(${type}, '7')`))).data, { tag: 'n7' })
  await reaches(await run(`queues.get('default').push('named', 'by name')`), 'complete')
  assert.equal((await runs('by name')).length, 1)
})

test('a job has the rights of the user who pushed it, whoever it claims to be', async () => {
  await request('POST', '/_api/user', { user: 'clerk', passwd: 'pen' })
  await request('PUT', '/_api/user/clerk/database/_system', { grant: 'rw' })
  await request('PUT', '/_api/user/clerk/database/_system/runs', { grant: 'ro' })
  const push = `queues.get('default').push({ ...work, runAsUser: 'root' }, { tag: 'clerk' }, { runAsUser: 'root' })`
  const { body: id } = await request('POST', '/jobs', push, { auth: ['clerk', 'pen'] })
  assert.match((await reaches(id, 'failed')).failures[0].message, /runs/)
  assert.deepEqual(await runs('clerk'), [])
})

test('a job that is pushed in a transaction shares its fate', async () => {
  const attempt = (ending) =>
    run(`try {
      db._executeTransaction({ collections: { write: ['_jobs'] }, action() { queues.get('bound').push(work, { tag: 'bound' }); ${ending} } })
    } catch (error) { if (error !== 'undo') throw error }
    queues.get('bound').all().length`)
  await run(`queues.create('bound')`)
  assert.equal(await attempt('throw "undo"'), 0)
  assert.equal(await attempt(''), 1)
  await eventually(async () => (await runs('bound')).length === 1)
})

test('what a setup script pushes waits for the install, and goes with a failed one', async () => {
  const files = (main) => ({
    ...JOBS,
    'setup.js': `require('@arangodb/foxx/queues').create('early').push({ mount: '/early', name: 'work' }, { tag: 'early' })
      require('internal').sleep(0.1)`,
    'index.js': main,
  })
  await tryInstall(request, '/early', files('throw 1'))
  assert.deepEqual(await run(`queues.get('early').all()`), [])
  await install(request, '/early', files(''))
  await reaches((await run(`queues.get('early').all()`))[0], 'complete')
})

test("a manifest's schedules run its scripts, in their time zone, until it is removed", async () => {
  const schedules = {
    often: { cron: '* * * * * *', script: 'work', data: { tag: 'cron' }, queue: 'cron' },
    noon: { cron: '0 12 1 1 *', timeZone: 'Asia/Tokyo', script: 'work', queue: 'noon' },
  }
  await install(request, '/cron', { ...JOBS, 'manifest.json': { scripts: { work: 'work.js' }, schedules } })
  await eventually(async () => (await runs('cron')).length >= 2)
  const noon = await job((await run(`queues.get('noon').pending()`))[0])
  assert.match(new Date(noon.delayUntil).toISOString(), /-01-01T03:00:00/)
  await request('DELETE', foxxPath('/service', '/cron'))
  assert.deepEqual(await run(`[queues.get('cron').all(), queues.get('noon').all()]`), [[], []])
})

test('after a kill, the service is there, and a running and a waiting job both run', async (t) => {
  const args = ['--data', tempFolder(), '--workers', '1']
  const first = await spawnServer(args)
  t.after(() => first.stop('SIGKILL'))
  await install(first.request, '/jobs', JOBS)
  const before = clientOf(first.request)
  const ids = await before.run(
    `[{ tag: 'cut', partners: 1 }, { tag: 'waiting' }].map((data) => queues.get('default').push(work, data))`,
  )
  await eventually(async () => (await before.runs('cut')).length === 1)
  await first.stop('SIGKILL')

  const second = await spawnServer(args)
  t.after(() => second.stop())
  const afterwards = clientOf(second.request)
  for (const id of ids) await afterwards.reaches(id, 'complete')
  assert.deepEqual([(await afterwards.runs('cut')).length, (await afterwards.runs('waiting')).length], [2, 1])
})
