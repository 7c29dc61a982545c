import { join, posix } from 'node:path'
import { isFile } from '../../modules/fs/paths.js'
import { globMatcher } from '../glob.js'
import { moduleFailure } from '../loader/errors.js'
import { ownFilesOf } from '../paths.js'
import type { Service } from '../service/service.js'
import type { Steps } from '../steps.js'
import { runTests, type TestRun } from './runner.js'
import { Suite, testGlobals } from './suite.js'

/** Runs the tests on a `Service` of their own, so that their stubs never reach a request, and unloads it. */
export function* runServiceTests(service: Service, filter?: string, user?: string): Steps<TestRun> {
  try {
    yield service.start({ setup: service.isDevelopment })
    return (yield service.perform(user, loadAndRun(service, filter))) as TestRun
  } finally {
    service.unload()
  }
}

function* loadAndRun(service: Service, filter: string | undefined): Steps<TestRun> {
  const root = new Suite()
  const globals = testGlobals(root)
  for (const path of testFilesOf(service)) {
    try {
      const { module, finished } = service.loader.run(join(service.basePath, path), globals)
      yield finished
      root.addExports(module.exports)
    } catch (error) {
      throw moduleFailure(error, service.basePath, path)
    }
  }
  return yield* runTests(root, filter)
}

function testFilesOf({ basePath, manifest }: Service): Set<string> {
  const files = ownFilesOf(basePath).filter((path) => /(?<!\.d)\.[cm]?[jt]s$/.test(path))
  const matching = (pattern: string): string[] =>
    isFile(join(basePath, pattern)) ? [pattern] : files.filter(globMatcher(pattern))
  const inFolder = (folder: string, pattern: string): string[] => matching(posix.join(folder, pattern))
  return new Set(
    manifest.tests.flatMap((pattern) => {
      const found = inFolder('.', pattern)
      return found.length > 0 ? found : inFolder(manifest.lib ?? '.', pattern)
    }),
  )
}
