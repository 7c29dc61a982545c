import { isObject, isPlainObject } from '../../values/value.js'
import type { Globals } from '../loader/loader.js'

type TestFunction = (this: unknown, done?: (error?: unknown) => void) => unknown

const HOOK_KINDS = ['before', 'after', 'beforeEach', 'afterEach'] as const
export type HookKind = (typeof HOOK_KINDS)[number]

type Mode = 'only' | 'skip' | undefined

/** What suites and tests have in common. The methods are those that mocha offers on them. */
abstract class Node {
  #timeout: number | undefined
  #retries: number | undefined

  constructor(
    readonly title: string,
    readonly parent: Suite | undefined,
    readonly mode: Mode,
  ) {}

  get limits(): { timeout: number | undefined; retries: number | undefined } {
    const inherited = this.parent?.limits
    return { timeout: this.#timeout ?? inherited?.timeout, retries: this.#retries ?? inherited?.retries }
  }

  fullTitle(): string {
    return `${this.parent?.fullTitle() ?? ''} ${this.title}`.trim()
  }

  timeout(milliseconds: number): this {
    this.#timeout = milliseconds
    return this
  }

  retries(count: number): this {
    this.#retries = count
    return this
  }

  slow(): this {
    return this
  }
}

/** A hook is one too. One without a body is pending. */
export class Test extends Node {
  state: 'passed' | 'failed' | undefined

  constructor(
    title: string,
    parent: Suite,
    readonly body: TestFunction | undefined,
    mode?: Mode,
  ) {
    super(title, parent, mode)
  }
}

export class Suite extends Node {
  readonly suites: Suite[] = []
  readonly tests: Test[] = []
  readonly hooks: Record<HookKind, Test[]> = { before: [], after: [], beforeEach: [], afterEach: [] }

  constructor(title = '', parent?: Suite, mode?: Mode) {
    super(title, parent, mode)
    parent?.suites.push(this)
  }

  allTests(): Test[] {
    return [...this.tests, ...this.suites.flatMap((suite) => suite.allTests())]
  }

  /** Those that `only` chooses. As in mocha, an inner one narrows an outer one, and a test's hides the suites beside it. */
  onlyTests(): Test[] {
    const own = this.tests.filter(({ mode }) => mode === 'only')
    const chosen = own.length > 0 ? own : this.suites.flatMap((suite) => suite.onlyTests())
    return chosen.length === 0 && this.mode === 'only' ? this.allTests() : chosen
  }

  addTest(title: string, body: TestFunction | undefined, mode?: Mode): Test {
    const test = new Test(title, this, body, mode)
    this.tests.push(test)
    return test
  }

  addHook(kind: HookKind, body: TestFunction | undefined): void {
    const when = kind.endsWith('Each') ? kind.replace('Each', ' each') : `${kind} all`
    this.hooks[kind].push(new Test(`"${when}" hook`, this, body))
  }

  /** Takes the tests that a file defines in the exports style. */
  addExports(exports: unknown): void {
    for (const [title, value] of Object.entries(isObject(exports) ? exports : {})) {
      const kind = HOOK_KINDS.find((name) => name === title)
      if (isPlainObject(value)) new Suite(title, this).addExports(value)
      else if (typeof value !== 'function') continue
      else if (kind) this.addHook(kind, value as TestFunction)
      else this.addTest(title, value as TestFunction)
    }
  }
}

/** `describe`, `it` and the hooks, under all their names, adding to `root`. */
export function testGlobals(root: Suite): Globals {
  let current = root
  const withModes = <T extends object>(make: (mode?: Mode) => T): T & { only: T; skip: T } =>
    Object.assign(make(), { only: make('only'), skip: make('skip') })

  const describe = withModes((mode) => (title: string, define?: (this: Suite) => void): Suite => {
    const outer = current
    const suite = (current = new Suite(String(title), outer, mode))
    try {
      define?.call(suite)
    } finally {
      current = outer
    }
    return suite
  })
  const it = withModes(
    (mode) => (title: string, body?: TestFunction) => current.addTest(String(title), body, mode),
  )
  const [before, after, beforeEach, afterEach] = HOOK_KINDS.map(
    (kind) => (first: string | TestFunction, second?: TestFunction) =>
      current.addHook(kind, typeof first === 'function' ? first : second),
  )
  return {
    ...{ describe, suite: describe, context: describe, xdescribe: describe.skip, xcontext: describe.skip },
    ...{ it, test: it, specify: it, xit: it.skip, xspecify: it.skip },
    ...{ before, after, beforeEach, afterEach },
    ...{ suiteSetup: before, suiteTeardown: after, setup: beforeEach, teardown: afterEach },
  }
}
