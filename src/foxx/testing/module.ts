import type { Globals } from '../loader/loader.js'
import type { Service } from '../service/service.js'
import { andThen, runSteps } from '../steps.js'
import { reporterNamed } from './reporters.js'
import { runTests } from './runner.js'
import { Suite, testGlobals } from './suite.js'

type RunFile = (file: string, globals: Globals) => unknown

/** The exports of `@arangodb/mocha`, with which a script runs test files of its choice. */
export function createMochaModule(service: Service): object {
  return {
    run(
      runFile: RunFile | undefined,
      files: string | string[],
      reporter?: string,
      filter?: string | RegExp,
    ): unknown {
      const { report } = reporterNamed(reporter)
      const root = new Suite()
      const context = testGlobals(root)
      for (const file of [files].flat()) {
        root.addExports(runFile ? runFile(file, context) : service.run(file, { context }))
      }
      return andThen(runSteps(runTests(root, filter ?? undefined)), report)
    },
  }
}
