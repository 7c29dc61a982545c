import { isThenable, type Steps } from '../steps.js'
import type { HookKind, Suite, Test } from './suite.js'
import { TimeLimit } from './time-limit.js'

/** Only an asynchronous test has a time limit, so that one that never ends cannot hold up the report. */
const DEFAULT_TIMEOUT_MS = 30_000

export interface TestResult {
  title: string
  fullTitle: string
  /** The full title of its suite. */
  suiteTitle: string
  result: 'pass' | 'fail' | 'pending'
  duration?: number
  error?: unknown
}

export interface SuiteResult {
  title: string
  tests: TestResult[]
  suites: SuiteResult[]
}

export interface TestRun {
  root: SuiteResult
  /** In the order in which they ran. A hook that failed is among them. */
  results: TestResult[]
  stats: Record<'suites' | 'tests' | 'passes' | 'pending' | 'failures' | 'duration', number> &
    Record<'start' | 'end', string>
}

type Outcome = Pick<TestResult, 'result' | 'duration' | 'error'>

/** What tests and hooks see as `this`. That of a suite inherits from that of its parent. */
type Context = Record<string, unknown>

class Skip extends Error {}

const PENDING: Outcome = { result: 'pending' }

/** Runs tests as mocha does, but stays synchronous for as long as they do, as callers in services expect. */
export function* runTests(root: Suite, filter: string | RegExp = ''): Steps<TestRun> {
  const start = new Date()
  const exclusive = root.onlyTests()
  const selected = (exclusive.length > 0 ? exclusive : root.allTests()).filter((test) =>
    matches(test.fullTitle(), filter),
  )
  const runner = new Runner(new Set(selected))
  const tree = yield* runner.runSuite(root, [], false)
  const { results, suiteCount, testCount } = runner
  const count = (result: TestResult['result']): number =>
    results.filter((test) => test.result === result).length
  const end = new Date()
  const stats = {
    suites: suiteCount,
    tests: testCount,
    passes: count('pass'),
    pending: count('pending'),
    failures: count('fail'),
    start: start.toISOString(),
    end: end.toISOString(),
    duration: end.getTime() - start.getTime(),
  }
  return { root: tree, results, stats }
}

/** A text is looked for as it is, and also, as mocha does, as a regular expression. */
function matches(title: string, filter: string | RegExp): boolean {
  if (typeof filter === 'string' && title.includes(filter)) return true
  try {
    return title.search(filter) >= 0
  } catch {
    return false
  }
}

interface Level {
  suite: Suite
  context: Context
  report: SuiteResult
  /** After a hook has failed, the rest of its suite does not run. */
  isBroken?: boolean
}

class Runner {
  readonly results: TestResult[] = []
  suiteCount = 0
  testCount = 0

  constructor(private readonly selected: Set<Test>) {}

  *runSuite(suite: Suite, outer: Level[], isInSkipped: boolean): Steps<SuiteResult> {
    const context = Object.create(outer.at(-1)?.context ?? Object.prototype) as Context
    const level: Level = { suite, context, report: { title: suite.title, tests: [], suites: [] } }
    const levels = [...outer, level]
    const isBroken = (): boolean => levels.some((each) => each.isBroken)
    const runsHooks = !isInSkipped && suite.mode !== 'skip' && this.#hasSelected(suite)
    const isSkipped = !runsHooks || (yield* this.#runHooks(level, 'before')) === 'pending'
    for (const test of suite.tests) {
      if (isBroken() || !this.selected.has(test)) continue
      const isPending = isSkipped || !test.body || test.mode === 'skip'
      if (isPending) this.#recordTest(level, test, PENDING)
      else yield* this.#runTest(test, level, levels)
    }
    for (const child of suite.suites) {
      if (isBroken() || !this.#hasSelected(child)) continue
      this.suiteCount++
      level.report.suites.push(yield* this.runSuite(child, levels, isSkipped))
    }
    if (runsHooks) yield* this.#runHooks(level, 'after')
    return level.report
  }

  #hasSelected(suite: Suite): boolean {
    return suite.allTests().some((test) => this.selected.has(test))
  }

  *#runTest(test: Test, level: Level, levels: Level[], attempt = 0): Steps<void> {
    const entered: Level[] = []
    let prepared: Outcome['result'] = 'pass'
    for (const each of levels) {
      entered.unshift(each)
      prepared = yield* this.#runHooks(each, 'beforeEach', test)
      if (prepared !== 'pass') break
    }
    const outcome = prepared === 'pass' ? yield* invoke(test, level.context) : PENDING
    const isRetried = outcome.result === 'fail' && attempt < (test.limits.retries ?? 0)
    if (prepared !== 'fail' && !isRetried) this.#recordTest(level, test, outcome)
    for (const each of entered) yield* this.#runHooks(each, 'afterEach', test)
    if (isRetried) yield* this.#runTest(test, level, levels, attempt + 1)
  }

  *#runHooks(level: Level, kind: HookKind, test?: Test): Steps<Outcome['result']> {
    for (const hook of level.suite.hooks[kind]) {
      level.context.currentTest = test
      const outcome = yield* invoke(hook, level.context)
      if (outcome.result === 'fail') {
        level.isBroken = true
        this.#record(level, test ? `${hook.title} for "${test.title}"` : hook.title, outcome)
      }
      if (outcome.result !== 'pass') return outcome.result
    }
    return 'pass'
  }

  #recordTest(level: Level, test: Test, outcome: Outcome): void {
    if (outcome.result !== 'pending') test.state = outcome.result === 'pass' ? 'passed' : 'failed'
    this.testCount++
    this.#record(level, test.title, outcome)
  }

  #record({ suite, report }: Level, title: string, outcome: Outcome): void {
    const suiteTitle = suite.fullTitle()
    const result = { title, fullTitle: `${suiteTitle} ${title}`.trim(), suiteTitle, ...outcome }
    report.tests.push(result)
    this.results.push(result)
  }
}

function* invoke(test: Test, context: Context): Steps<Outcome> {
  const limit = new TimeLimit()
  Object.assign(context, {
    test,
    timeout(milliseconds: number) {
      test.timeout(milliseconds)
      limit.restart(milliseconds)
      return context
    },
    retries: (count: number) => (test.retries(count), context),
    slow: () => context,
    skip() {
      throw new Skip()
    },
  })
  const start = Date.now()
  try {
    const pending = call(test, context)
    if (isThenable(pending)) yield limit.watch(pending, test.limits.timeout ?? DEFAULT_TIMEOUT_MS)
    return { result: 'pass', duration: Date.now() - start }
  } catch (error) {
    return error instanceof Skip ? PENDING : { result: 'fail', duration: Date.now() - start, error }
  }
}

/** A function that takes `done` and calls it at once counts as synchronous. */
function call({ body }: Test, context: Context): unknown {
  if (!body?.length) return body?.call(context)
  let ending: { error: unknown } | undefined
  let onDone = (error: unknown): void => void (ending = { error })
  const returned = body.call(context, (error) => onDone(error))
  if (ending?.error) throw ending.error as Error
  if (ending) return returned
  return new Promise<void>((resolve, reject) => {
    onDone = (error) => (error ? reject(error as Error) : resolve())
    if (isThenable(returned)) returned.then(undefined, reject)
  })
}
