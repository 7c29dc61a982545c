import type { TestResult, TestRun } from '../../../foxx/testing/runner.js'
import { CLIENT_FLAGS } from '../../client.js'
import { defineCommand } from '../../command.js'
import { flag } from '../../flags.js'
import { print, printable, printData } from '../../output.js'
import { ServiceApi } from './api.js'

interface ReportedSuite {
  title?: string
  suites: ReportedSuite[]
  tests: (Pick<TestResult, 'title' | 'result'> & { err: { stack?: string } })[]
}

type SuiteReport = ReportedSuite & Pick<TestRun, 'stats'>

const MARKS = { pass: '✓', fail: '✗', pending: '-' }

/** What shows in each of the server's formats that a test has failed. */
const SIGNS_OF_FAILURE = {
  default: /"stats":\{[^}]*"failures":[1-9]/,
  suite: /"stats":\{[^}]*"failures":[1-9]/,
  stream: /^\["fail",/m,
  tap: /^not ok /m,
  xunit: /<failure /,
}

const SERVER_REPORTERS = Object.keys(SIGNS_OF_FAILURE) as (keyof typeof SIGNS_OF_FAILURE)[]

function specLines({ tests, suites }: ReportedSuite): string[] {
  const indented = (lines: string[]): string[] => lines.map((line) => `  ${line}`)
  return [
    ...tests.flatMap(({ title, result, err }) => [
      `${MARKS[result]} ${title}`,
      ...indented(indented(err.stack?.split('\n') ?? [])),
    ]),
    ...suites.flatMap((suite) => [suite.title ?? '', ...indented(specLines(suite))]),
  ]
}

export const test = defineCommand({
  args: ['MOUNT', '[FILTER]'],
  details: 'With FILTER, only the tests whose full name holds it. The exit status is 1 if a test fails.',
  flags: {
    reporter: flag.or(flag.choice(['spec', ...SERVER_REPORTERS], 'The format of the report'), 'spec'),
    ...CLIENT_FLAGS,
  },
  examples: ['reynard test /todo', 'reynard test /todo --reporter xunit > report.xml'],
  async run(flags, mount, filter) {
    const api = new ServiceApi(flags, mount)
    const reporter = flags.json && flags.reporter === 'spec' ? 'default' : flags.reporter
    if (reporter !== 'spec') {
      const output = (
        await api.bytes('POST', '/tests', { query: { reporter, filter, idiomatic: true } })
      ).toString()
      printData(output.replaceAll('\r\n', '\n').trimEnd())
      return SIGNS_OF_FAILURE[reporter].test(output) ? 1 : 0
    }
    const result = await api.json<SuiteReport>('POST', '/tests', { query: { reporter: 'suite', filter } })
    const { passes, failures, pending, duration } = result.stats
    const summary = `${passes} passing, ${failures} failing, ${pending} pending (${duration} ms)`
    print(printable([...specLines(result), '', summary].join('\n')))
    return failures > 0 ? 1 : 0
  },
})
